// The index of owners' texts. It only picks the owners: what a search shows is read from Shopify.
import { Prisma } from "@prisma/client";
import { shortHash } from "~/model/content/codec/item-keys";
import { db } from "~/platform/db/client.server";
import { letPagesLoad } from "~/platform/runtime/give-way.server";
import { foldPassage, indexedForm, needleOf, type Phrase } from "./phrase";
import { passagesIn } from "./replace-text.server";
import type { Site } from "./sites.server";

/** Counting stops at this many owners, so that a common word takes no longer in a large store. */
export const MAX_COUNTED_OWNERS = 10_000;

/** An index of these is PostgreSQL's own, needs no extension, and works alike for every language and locale. */
function trigramsOf(shop: string, texts: string[]): number[] {
  const salt = Number.parseInt(shortHash(shop), 36);
  const trigrams = new Set<number>();
  for (const text of texts)
    for (let at = 0; at + 3 <= text.length; at += 1) {
      let hash = salt;
      for (let offset = 0; offset < 3; offset += 1) hash = Math.imul(hash ^ text.charCodeAt(at + offset), 0x01000193);
      trigrams.add(hash);
    }
  return [...trigrams];
}

/** Files some owners' sites. An owner without any leaves the index. */
export async function fileSites(shop: string, owners: Map<string, Site[]>): Promise<void> {
  const rows = [...owners].map(([ownerId, sites]) => {
    const cells = sites.map(({ field, value }) => passagesIn(field.type, value)).filter(({ length }) => length > 0);
    const [folded = [], cased] = [false, true].map((matchCase) =>
      cells.map((passages) => passages.map((text) => indexedForm(text, matchCase)).join("\n")),
    );
    return {
      ownerId,
      folded,
      cased,
      trigrams: trigramsOf(
        shop,
        cells.flat().map((text) => foldPassage(text)),
      ),
    };
  });
  if (rows.length === 0) return;
  await letPagesLoad(shop);
  await db.$executeRaw`
    WITH given AS (
      SELECT * FROM json_to_recordset(${JSON.stringify(rows)}::text::json) AS g("ownerId" text, folded text[], cased text[], trigrams int[])
    ), emptied AS (
      DELETE FROM "SearchText" WHERE shop = ${shop} AND "ownerId" = ANY (ARRAY(SELECT "ownerId" FROM given WHERE folded = '{}'))
    )
    INSERT INTO "SearchText" AS t (shop, "ownerId", folded, cased, trigrams)
    SELECT ${shop}, g.* FROM given g WHERE folded <> '{}' AND EXISTS (SELECT FROM "SearchScope" WHERE shop = ${shop})
    ON CONFLICT (shop, "ownerId") DO UPDATE SET folded = excluded.folded, cased = excluded.cased, trigrams = excluded.trigrams
    WHERE t.cased <> excluded.cased`;
}

/** Nothing is noted for a shop that has never searched. */
export async function noteDue(shop: string, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  await db.$executeRaw`
    INSERT INTO "SearchDue" (shop, "ownerId") SELECT ${shop}, json_array_elements_text(${JSON.stringify([...new Set(ids)].sort())}::text::json)
    WHERE EXISTS (SELECT FROM "SearchScope" WHERE shop = ${shop})
    ON CONFLICT (shop, "ownerId") DO UPDATE SET id = excluded.id`;
}

/** The owners whose texts hold a phrase, each with how many of its cells do. */
function holding(shop: string, phrase: Phrase): Prisma.Sql {
  const trigrams = trigramsOf(shop, [foldPassage(phrase.text.trim())]);
  const narrowed =
    trigrams.length > 0 ? Prisma.sql`AND trigrams @> ${`{${trigrams.join()}}`}::text::int[]` : Prisma.empty;
  const cells = Prisma.raw(phrase.matchCase ? "cased" : "folded");
  const needle = needleOf(phrase);
  return Prisma.sql`
    SELECT "ownerId", (SELECT count(*) FROM unnest(${cells}) cell WHERE strpos(cell, ${needle}) > 0) AS cells
    FROM "SearchText" WHERE shop = ${shop} ${narrowed} AND strpos(array_to_string(${cells}, chr(10)), ${needle}) > 0`;
}

export async function countIndexed(shop: string, phrase: Phrase): Promise<{ owners: number; cells: number }> {
  const [counts] = await db.$queryRaw<{ owners: number; cells: number }[]>`
    SELECT count(*)::int AS owners, coalesce(sum(cells), 0)::int AS cells FROM (${holding(shop, phrase)} LIMIT ${MAX_COUNTED_OWNERS + 1}) found`;
  return counts ?? { owners: 0, cells: 0 };
}

/** In the order of their ids. Where there are few, walking that order to find them would read the whole shop. */
export async function findIndexed(
  shop: string,
  phrase: Phrase,
  { from = "", limit = 2 ** 31 - 1, areMany = false } = {},
): Promise<string[]> {
  const rows = await db.$queryRaw<{ ownerId: string }[]>`
    WITH found AS ${Prisma.raw(areMany ? "NOT MATERIALIZED" : "MATERIALIZED")} (SELECT "ownerId" FROM (${holding(shop, phrase)}) h)
    SELECT "ownerId" FROM found WHERE "ownerId" >= ${from} ORDER BY 1 LIMIT ${limit}`;
  return rows.map(({ ownerId }) => ownerId);
}
