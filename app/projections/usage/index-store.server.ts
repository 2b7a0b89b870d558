import { dequal } from "dequal";
import { referenceKeysIn } from "~/model/content/references/references";
import type { Schema } from "~/model/content/definitions/schema";
import { db } from "~/platform/db/client.server";
import type { OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { metafieldValues, type Change, type MetafieldValues } from "~/store/events.server";
import { tokenizer } from "./tokens";

// Everything here runs under the shop's edit lock.

/** The text of an owner's reference fields, by `namespace.key`. */
type Stored = Record<string, string>;

/** What a read showed of some of an owner's reference fields. */
export interface OwnerValues {
  id: string;
  values: MetafieldValues;
}

interface Update {
  id: string;
  before: Stored;
  after: Stored;
  oldTokens: string[];
  tokens: string[];
}

export function referenceValuesOf(schema: Schema, { id, metafields }: OwnerMetafields): OwnerValues {
  return { id, values: metafieldValues(metafields, referenceKeysIn(schema, scopeOfId(id).name)) };
}

async function write(shop: string, updates: Update[], readAt: number): Promise<void> {
  if (updates.length === 0) return;
  const missing = (from: "tokens" | "oldTokens", other: "tokens" | "oldTokens", count: number): object[] =>
    updates.flatMap((update) =>
      update[from]
        .filter((token) => !update[other].includes(token))
        .map((token) => ({ token, id: update.id, scope: scopeOfId(update.id).name, count })),
    );
  const changes = JSON.stringify([...missing("tokens", "oldTokens", 1), ...missing("oldTokens", "tokens", -1)]);
  const owners = JSON.stringify(
    updates.map(({ id, after, tokens }) => ({ id, stored: JSON.stringify(after), tokens: JSON.stringify(tokens) })),
  );
  // One statement, so that the three tables always agree.
  await db.$executeRaw`
    WITH change AS (
      SELECT * FROM json_to_recordset(${changes}::text::json) AS c(token text, id text, scope text, count int)
    ), removed AS (
      DELETE FROM "Usage" WHERE ctid = ANY (ARRAY(
        SELECT (SELECT ctid FROM "Usage" u WHERE u.shop = ${shop} AND u.token = c.token AND u."ownerId" = c.id)
        FROM change c WHERE count < 0))
    ), added AS (
      INSERT INTO "Usage" (shop, token, "ownerId") SELECT ${shop}, token, id FROM change WHERE count > 0
    ), counted AS (
      INSERT INTO "UsageCount" (shop, token, scope, count)
      SELECT ${shop}, token, scope, sum(count) FROM change GROUP BY token, scope
      ON CONFLICT (shop, token, scope) DO UPDATE SET count = "UsageCount".count + excluded.count
    )
    INSERT INTO "IndexedOwner" (shop, "ownerId", stored, tokens, "readAt")
    SELECT ${shop}, id, stored, tokens, ${String(readAt)}::text::float8
    FROM json_to_recordset(${owners}::text::json) AS o(id text, stored text, tokens text)
    ON CONFLICT (shop, "ownerId") DO UPDATE
    SET stored = excluded.stored, tokens = excluded.tokens, "readAt" = excluded."readAt"`;
}

interface OwnerRow {
  ownerId: string;
  stored: string;
  tokens: string;
  readAt: number;
}

/** The join is spelled so that each owner is one index lookup. The embedded database gathers no statistics to plan by. */
function findRows(shop: string, ids: string[]): Promise<OwnerRow[]> {
  return db.$queryRaw`
    SELECT o."ownerId", o.stored, o.tokens, o."readAt" FROM json_array_elements_text(${JSON.stringify(ids)}::text::json) AS id,
    LATERAL (SELECT * FROM "IndexedOwner" WHERE shop = ${shop} AND "ownerId" = id LIMIT 1) o`;
}

/** Files what a read that began at `readAt` saw, unless a later one is filed already. Gives the owners that changed. */
export async function indexOwners(
  shop: string,
  schema: Schema,
  owners: OwnerValues[],
  readAt: number,
): Promise<Change<MetafieldValues>[]> {
  const rows = new Map(
    (
      await findRows(
        shop,
        owners.map(({ id }) => id),
      )
    ).map((row) => [row.ownerId, row]),
  );
  const tokenize = tokenizer(schema);
  const updates = owners.flatMap(({ id, values }): Update[] => {
    const row = rows.get(id);
    const [before, oldTokens] = row ? [JSON.parse(row.stored) as Stored, JSON.parse(row.tokens) as string[]] : [{}, []];
    const merged = { ...before, ...values };
    const held = referenceKeysIn(schema, scopeOfId(id).name).flatMap((key) =>
      merged[key] == null ? [] : [[key, merged[key]] as const],
    );
    const after = Object.fromEntries(held);
    const tokens = tokenize(Object.values(after));
    const isNews = (row?.readAt ?? 0) <= readAt && !dequal([before, oldTokens], [after, tokens]);
    return isNews ? [{ id, before, after, oldTokens, tokens }] : [];
  });
  await write(shop, updates, readAt);
  return updates
    .filter(({ before, after }) => !dequal(before, after))
    .map(({ id, before, after }) => ({ owner: { id }, before, after }));
}

export async function removeFromIndex(shop: string, ids: string[], readAt = Date.now()): Promise<void> {
  const rows = (await findRows(shop, ids)).filter((row) => row.readAt <= readAt);
  await write(
    shop,
    rows.map(({ ownerId: id, tokens }) => ({
      id,
      before: {},
      after: {},
      oldTokens: JSON.parse(tokens) as string[],
      tokens: [],
    })),
    readAt,
  );
  await db.indexedOwner.deleteMany({ where: { shop, ownerId: { in: rows.map(({ ownerId }) => ownerId) } } });
}

export async function forgetIndex(shop: string): Promise<void> {
  const where = { shop };
  await db.$transaction([
    db.indexState.deleteMany({ where }),
    db.indexedOwner.deleteMany({ where }),
    db.usage.deleteMany({ where }),
    db.usageCount.deleteMany({ where }),
    db.changedOwner.deleteMany({ where }),
  ]);
}
