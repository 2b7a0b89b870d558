import { shorten } from "~/model/base/differences";
import type { Json } from "~/model/base/json";
import type { ResourceSummary } from "~/model/base/resource";
import { contentFrom } from "~/model/content/codec/decode";
import { APPLIES_BY } from "~/model/content/definitions/schema";
import { referenceDescriber } from "~/model/content/references/describe-reference";
import { Pins } from "~/model/content/references/pins";
import { offerOf, type Offer } from "~/model/content/references/product-offer";
import { referenceFieldsIn, referenceKey } from "~/model/content/references/references";
import { listTargets } from "~/model/content/references/targets";
import { decodeGlobal, type ReadOnlyReason, type ShopState } from "~/model/content/shop/shop-state";
import { rowId, withoutPosition } from "~/model/content/values/tables";
import { storable } from "~/platform/db/storable";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { countProducts, MAX_COUNTED } from "~/platform/shopify/owners/owner-queries.server";
import { searchProductIds } from "~/platform/shopify/owners/product-search.server";
import type { PageInfo } from "~/platform/shopify/resources/resource-operations.server";
import { Resources, withoutMetafields, type ResourcePage } from "~/platform/shopify/resources/resources.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { ensureIndex } from "~/projections/usage/index-status.server";
import { nameToken, rowTokens, wholeTableTokens } from "~/projections/usage/tokens";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import { termFor } from "../references/applies-to.server";
import { listsOf } from "../references/owner-pages.server";
import { productCount } from "./selection.server";

const PAGE_SIZE = 25;
/** Shopify can't search by what a product has, so pages of its ids are held against the index. */
const MAX_SCANNED_PAGES = 4;
const MAX_LINE_LENGTH = 120;
const MAX_OFFERED_ROWS = 200;

export interface ProductsPage {
  readOnly: ReadOnlyReason | null;
  owners: (ResourceSummary & { shows: string[]; referenceCount: number; deadCount: number })[];
  pageInfo: PageInfo;
  /** Such as "12 products", where that is known. */
  count: string | null;
  /** The filter needs the where-used index, which is being built. */
  isCounting: boolean;
  offers: Offer[];
}

type Found = ResourcePage & { count?: number };

/** `content` is a global's name, with a slash and a row's key if it is about one row. */
function tokensFor(state: ShopState, content: string): string[] {
  const [name = "", key] = content.split("/");
  const global = state.schema.globals.find((candidate) => candidate.name === name);
  if (!global || key === undefined) return [nameToken(name)];
  return decodeGlobal(state, global).flatMap(({ table, rows }) =>
    rows.flatMap((row, index) =>
      rowId(row) === key ? [...rowTokens(table, row, index), ...wholeTableTokens(table)] : [],
    ),
  );
}

async function filterByContent(
  admin: Admin,
  products: Resources,
  tokens: string[],
  { has, query, after }: { has: boolean; query: string | null; after: string | null },
): Promise<Found> {
  const index = await UsageIndex.load(admin.shop);
  const having = (await index.tally(tokens)).product ?? 0;
  const ids: string[] = [];
  let endCursor = after;
  let hasNextPage = true;
  if (has && query === null) {
    const listed = await index.ownerIds(tokens, PAGE_SIZE + 1, storable(after ?? ""), "Product");
    ids.push(...listed.slice(0, PAGE_SIZE));
    endCursor = ids.at(-1) ?? null;
    hasNextPage = listed.length > PAGE_SIZE;
  } else {
    for (let page = 0; page < MAX_SCANNED_PAGES && hasNextPage && ids.length < PAGE_SIZE; page += 1) {
      const { found, hasMore } = await searchProductIds(admin, query, endCursor);
      const holders = await index.among(
        found.map(({ id }) => id),
        tokens,
      );
      const matches = found.filter(({ id }) => holders.has(id) === has);
      const taken = matches.slice(0, PAGE_SIZE - ids.length);
      ids.push(...taken.map(({ id }) => id));
      endCursor = (taken.length < matches.length ? taken : found).at(-1)?.cursor ?? null;
      hasNextPage = hasMore || taken.length < matches.length;
    }
  }
  const total = has || query !== null ? Infinity : await countProducts(admin, "");
  const whole = after === null && !hasNextPage ? ids.length : undefined;
  return {
    nodes: await products.findMany(ids),
    pageInfo: { hasNextPage, hasPreviousPage: after !== null, startCursor: null, endCursor },
    count: whole ?? (has && query === null ? having : total <= MAX_COUNTED ? total - having : undefined),
  };
}

/** "Features · Organic" and "Features · Vegan" become "Features: Organic, Vegan". */
function byGlobal(labels: string[]): string[] {
  const groups = Map.groupBy(new Set(labels), (label) => label.split(" · ")[0] ?? "");
  return [...groups].map(([global, own]) => {
    const rows = own.flatMap((label) => label.slice(`${global} · `.length) || []);
    return rows.length > 0 ? shorten(`${global}: ${rows.join(", ")}`, MAX_LINE_LENGTH) : global;
  });
}

export async function loadProductsPage(admin: Admin, search: URLSearchParams): Promise<ProductsPage> {
  const state = await loadShopState(admin);
  const fields = referenceFieldsIn(state.schema, "product");
  const products = new Resources(admin, requireScope("product"), fields.map(referenceKey));
  const param = (name: string): string => (search.get(name) ?? "").slice(0, 255);
  const by = APPLIES_BY.find((known) => known === param("by")) ?? "tag";
  const narrowedTo = param("value").trim() ? termFor({ by, value: param("value") }) : "";
  const text = param("query");
  const query = products.queryFor(text, narrowedTo);
  const after = search.get("after");
  const content = param("has") || param("lacks");
  const isCounting = content !== "" && (await ensureIndex(admin, state)).awaited !== null;

  const listAll = async (): Promise<Found> => {
    const page = await products.search({ text, narrowedTo, size: PAGE_SIZE, after, before: search.get("before") });
    const isWhole = !page.pageInfo.hasNextPage && !page.pageInfo.hasPreviousPage;
    return { ...page, count: isWhole ? page.nodes.length : await countProducts(admin, query || "") };
  };
  const { nodes, pageInfo, count } =
    content && query !== false
      ? await filterByContent(admin, products, tokensFor(state, content), { has: param("has") !== "", query, after })
      : await listAll();

  const describe = referenceDescriber(listTargets(state));
  const pins = new Pins(state);
  const owners = nodes.map((product) => {
    const views = Object.values<Json[]>(listsOf(pins, product, fields).value)
      .flat()
      .map(describe);
    const live = views.filter(({ isDead }) => !isDead);
    return {
      ...withoutMetafields(product),
      shows: byGlobal(live.map(({ label }) => withoutPosition(label))),
      referenceCount: views.length,
      deadCount: views.length - live.length,
    };
  });
  const offers = state.schema.globals.map((global) => offerOf(global, contentFrom(decodeGlobal(state, global))));
  return {
    readOnly: state.readOnly,
    owners,
    pageInfo,
    count: count === undefined ? null : productCount(count),
    isCounting,
    offers: offers.map((offer) => ({ ...offer, rows: offer.rows.slice(0, MAX_OFFERED_ROWS) })),
  };
}
