import { countOwners } from "~/model/base/resource";
import { db } from "~/platform/db/client.server";
import { mayReach } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { summarizeOwners } from "~/platform/shopify/owners/owner-queries.server";
import { findScope, scopeOfId, SCOPES } from "~/platform/shopify/resources/scopes.server";
import { rulesOf } from "~/model/content/rules/rules";
import { matchOf, type Schema } from "~/model/content/definitions/schema";
import { nameToken, tokenizer } from "./tokens";

/** Numbers of owners, by scope. */
export type OwnerCounts = Record<string, number>;

export function totalOf(tally: OwnerCounts): number {
  return Object.values(tally).reduce((sum, count) => sum + count, 0);
}

/** Such as "12 products and 1 collection". Empty for none. */
export function formatOwnerCounts(tally: OwnerCounts): string {
  const parts = SCOPES.flatMap((scope) => {
    const count = tally[scope.name] ?? 0;
    return count === 0 ? [] : countOwners(count, scope);
  });
  return new Intl.ListFormat("en").format(parts);
}

/** A shop's index, with its counts read once. */
export class UsageIndex {
  readonly #shop: string;
  readonly #counts: Map<string, OwnerCounts>;

  #rules: { label: string; tokens: string[] }[] = [];

  private constructor(shop: string, counts: Map<string, OwnerCounts>) {
    this.#shop = shop;
    this.#counts = counts;
  }

  static async load(shop: string): Promise<UsageIndex> {
    const counts = new Map<string, OwnerCounts>();
    for (const { token, scope, count } of await db.usageCount.findMany({ where: { shop, count: { gt: 0 } } }))
      counts.set(token, { ...counts.get(token), [scope]: count });
    return new UsageIndex(shop, counts);
  }

  get tokens(): string[] {
    return [...this.#counts.keys()];
  }

  /** From here on, what a rule gives counts as used, also while no product matches. */
  withRules(schema: Schema): this {
    const tokenize = tokenizer(schema);
    this.#rules = rulesOf(schema).map(({ label, entries: references }) => ({
      label,
      tokens: [
        ...tokenize([JSON.stringify({ references })]),
        ...references.flatMap((entry) => matchOf(entry)?.field ?? []).map(nameToken),
      ],
    }));
    return this;
  }

  /** Their labels. */
  rulesUsing(tokens: string[]): string[] {
    return this.#rules.filter((rule) => rule.tokens.some((token) => tokens.includes(token))).map(({ label }) => label);
  }

  isUsed(tokens: string[]): boolean {
    return tokens.some((token) => this.#counts.has(token)) || this.rulesUsing(tokens).length > 0;
  }

  /** An owner that is filed under several of the tokens counts once. */
  async tally(tokens: string[]): Promise<OwnerCounts> {
    const used = tokens.filter((token) => this.#counts.has(token));
    if (used.length < 2) return this.#counts.get(used[0] ?? "") ?? {};
    const rows = await db.$queryRaw<{ type: string; count: number }[]>`
      SELECT split_part("ownerId", '/', 4) AS type, count(DISTINCT "ownerId")::int AS count FROM "Usage"
      WHERE shop = ${this.#shop} AND token IN (SELECT json_array_elements_text(${JSON.stringify(used)}::text::json))
      GROUP BY 1`;
    return Object.fromEntries(
      rows.map(({ type, count }) => [SCOPES.find(({ typeName }) => typeName === type)?.name ?? type, count]),
    );
  }

  /** Those of some owners that are filed under any of the tokens. */
  async among(ownerIds: string[], tokens: string[]): Promise<Set<string>> {
    const where = {
      shop: this.#shop,
      token: { in: tokens.filter((token) => this.#counts.has(token)) },
      ownerId: { in: ownerIds },
    };
    return new Set((await db.usage.findMany({ where, select: { ownerId: true } })).map(({ ownerId }) => ownerId));
  }

  /** In the order of their ids, as text. With `typeName`, only owners of that type. */
  async ownerIds(tokens: string[], limit: number, after = "", typeName = "%"): Promise<string[]> {
    const used = JSON.stringify(tokens.filter((token) => this.#counts.has(token)));
    const rows = await db.$queryRaw<{ ownerId: string }[]>`
      SELECT DISTINCT u."ownerId" FROM json_array_elements_text(${used}::text::json) AS wanted, LATERAL (
        SELECT "ownerId" FROM "Usage" WHERE shop = ${this.#shop} AND token = wanted AND "ownerId" > ${after}
        AND "ownerId" LIKE ${`gid://shopify/${typeName}/%`}
        ORDER BY "ownerId" LIMIT ${limit}) u
      ORDER BY 1 LIMIT ${limit}`;
    return rows.map(({ ownerId }) => ownerId);
  }
}

const MAX_NAMED = 3;

/** Such as "12 products (Green tea, Earl Grey, Sencha and 9 more)". */
export async function describeUsers(admin: Admin, index: UsageIndex, tokens: string[]): Promise<string> {
  const tally = await index.tally(tokens);
  // What a job says is stored, and customers' names never are.
  const mayName = (id: string): boolean =>
    mayReach({ ...admin, ...(admin.jobId && { isBarredFromCustomers: true }) }, scopeOfId(id));
  const titles = (await summarizeOwners(admin, (await index.ownerIds(tokens, MAX_NAMED)).filter(mayName))).map(
    ({ title }) => title,
  );
  const more = totalOf(tally) - titles.length;
  const named = `${titles.join(", ")}${more > 0 ? ` and ${more.toLocaleString("en")} more` : ""}`;
  const owners = titles.length > 0 ? `${formatOwnerCounts(tally)} (${named})` : formatOwnerCounts(tally);
  const rules = index.rulesUsing(tokens);
  const [rule] = rules;
  return [owners, rules.length > 1 ? `${rules.length} rules` : rule && `the rule “${rule}”`]
    .filter(Boolean)
    .join(" and ");
}

export async function isReferenceFieldFilled(shop: string, scope: string, key: string): Promise<boolean> {
  const ownerId = { startsWith: `gid://shopify/${findScope(scope)?.typeName ?? ""}/` };
  return (
    (await db.indexedOwner.count({
      where: { shop, ownerId, stored: { contains: `${JSON.stringify(key)}:` } },
      take: 1,
    })) > 0
  );
}
