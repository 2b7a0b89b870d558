// Finds the owners that a list's filter means. The list and "Select all" both go by this.
import { own } from "~/model/base/json";
import { filterIn, type ListFilter } from "~/model/base/list-filter";
import { APPLIES_BY } from "~/model/content/definitions/schema";
import { RULE_MARK } from "~/model/content/rules/conditions";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { aliasesOf } from "~/model/content/values/rename";
import { rowId } from "~/model/content/values/tables";
import { storable } from "~/platform/db/storable";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { countProducts, MAX_COUNTED } from "~/platform/shopify/owners/owner-queries.server";
import { Resources } from "~/platform/shopify/resources/resources.server";
import type { Scope } from "~/platform/shopify/resources/scopes.server";
import { nameToken, rowTokens, ruleToken, wholeTableTokens } from "~/projections/usage/tokens";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import { searchTermsFor } from "../references/applies-to.server";

/** Shopify can't search by what an owner has, so pages of its ids are held against the where-used index. */
const MAX_SCANNED_PAGES = 4;

interface ContentFilter {
  index: UsageIndex;
  tokens: string[];
  has: boolean;
}

export interface IdPage {
  ids: string[];
  endCursor: string | null;
  hasNextPage: boolean;
}

function tokensFor(state: ShopState, content: string): string[] {
  if (content.startsWith(RULE_MARK)) return [ruleToken(content.slice(RULE_MARK.length))];
  const [given = "", key] = content.split("/");
  const name = own(aliasesOf(state.schema), given) ?? given;
  const global = state.schema.globals.find((candidate) => candidate.name === name);
  if (!global || key === undefined) return [nameToken(name)];
  return decodeGlobal(state, global).flatMap(({ table, rows }) =>
    rows.flatMap((row, index) =>
      rowId(row) === key ? [...rowTokens(table, row, index), ...wholeTableTokens(table)] : [],
    ),
  );
}

export class ListSearch {
  readonly #admin: Admin;
  readonly #scope: Scope;
  readonly #content: ContentFilter | undefined;
  /** In Shopify's search syntax. Null finds all, and false none. */
  readonly query: string | null | false;

  private constructor(admin: Admin, scope: Scope, query: string | null | false, content?: ContentFilter) {
    this.#admin = admin;
    this.#scope = scope;
    this.#content = content;
    this.query = query;
  }

  static async of(admin: Admin, state: ShopState, scope: Scope, filter: ListFilter): Promise<ListSearch> {
    const { query = "", has, lacks, value = "" } = filter;
    const by = APPLIES_BY.find((known) => known === filter.by) ?? "tag";
    const [narrowedTo] = await searchTermsFor(admin, scope.name === "product" && value.trim() ? [{ by, value }] : []);
    if (!scope.connection) return new ListSearch(admin, scope, null);
    const search = new Resources(admin, scope).queryFor(query.slice(0, 255), narrowedTo);
    const content = has ?? lacks;
    if (!content) return new ListSearch(admin, scope, search);
    const index = await UsageIndex.load(admin.shop);
    return new ListSearch(admin, scope, search, { index, tokens: tokensFor(state, content), has: has !== undefined });
  }

  get isByContent(): boolean {
    return this.#content !== undefined;
  }

  /** Those of the owners that `query` found which also have, or lack, the content. */
  async narrow<Owner extends { id: string }>(owners: Owner[]): Promise<Owner[]> {
    if (!this.#content) return owners;
    const { index, tokens, has } = this.#content;
    const holders = await index.among(
      owners.map(({ id }) => id),
      tokens,
    );
    return owners.filter(({ id }) => holders.has(id) === has);
  }

  /** It may end early, with more to come, since it looks at no more than 1,000 owners. */
  async page(size: number, after: string | null): Promise<IdPage> {
    const { query } = this;
    if (query === null && this.#content?.has) {
      const { index, tokens } = this.#content;
      const listed = await index.ownerIds(tokens, size + 1, storable(after ?? ""), this.#scope.typeName);
      return { ids: listed.slice(0, size), endCursor: listed[size - 1] ?? null, hasNextPage: listed.length > size };
    }
    const page: IdPage = { ids: [], endCursor: after, hasNextPage: true };
    if (query === false) return { ...page, hasNextPage: false };
    const owners = new Resources(this.#admin, this.#scope);
    for (let scanned = 0; scanned < MAX_SCANNED_PAGES && page.hasNextPage && page.ids.length < size; scanned += 1) {
      const { found, hasMore } = await owners.ids(query, page.endCursor);
      const matches = await this.narrow(found);
      const taken = matches.slice(0, size - page.ids.length);
      page.ids.push(...taken.map(({ id }) => id));
      page.endCursor = (taken.length < matches.length ? taken : found).at(-1)?.cursor ?? null;
      page.hasNextPage = hasMore || taken.length < matches.length;
    }
    return page;
  }

  /** Nothing where counting would take too long. */
  async count(): Promise<number | undefined> {
    const { query } = this;
    const { name } = this.#scope;
    if (query === false) return 0;
    if (name === "product" && !this.#content) return countProducts(this.#admin, query ?? "");
    if (query === null && this.#content) {
      const having = (await this.#content.index.tally(this.#content.tokens))[name] ?? 0;
      if (this.#content.has) return having;
      const total = name === "product" ? await countProducts(this.#admin, "") : Infinity;
      if (total <= MAX_COUNTED) return total - having;
    }
    const { ids, hasNextPage } = await this.page(Infinity, null);
    return hasNextPage ? undefined : ids.length;
  }
}

/** The search of the list that an owner's page was opened from, as far as Shopify can run it. */
export async function listQuery(
  admin: Admin,
  state: ShopState,
  scope: Scope,
  params: URLSearchParams,
): Promise<string | null> {
  const { query, by, value } = filterIn(params);
  return (await ListSearch.of(admin, state, scope, { query, by, value })).query || null;
}
