// Shopify fills a smart collection in the background, and sends no webhook when a product joins or leaves it. So what
// rules read straight after a change may be outdated, and they look again a few times.
import { numericId } from "~/model/base/resource";
import { db } from "~/platform/db/client.server";
import { sharedTime, wakeShopAt } from "~/platform/jobs/queue.server";
import { MAX_PAGE_SIZE } from "~/platform/shopify/queries/paging";
import { MAX_READ_SINGLY } from "~/projections/usage/changed-owners.server";
import { checkAllProducts, ruledCollections } from "./rule-state.server";

/** The least pause before each round. */
const PAUSES_MS = [5000, 30_000, 180_000];
const LAST_ROUND = PAUSES_MS.length - 1;
const ALL_PRODUCTS = "*";
const PRODUCT = "gid://shopify/Product/";

/** Changes which are close together share their calls. */
const timeOf = (round: number): Date => sharedTime(PAUSES_MS[round] ?? 0);

/** One that is waiting already starts over. */
async function plan(shop: string, ids: string[], round: number): Promise<void> {
  const dueAt = timeOf(round);
  await db.$transaction([
    db.ruleRecheck.deleteMany({ where: { shop, subjectId: { in: ids } } }),
    db.ruleRecheck.createMany({
      data: ids.map((subjectId) => ({ shop, subjectId, round, dueAt })),
      skipDuplicates: true,
    }),
  ]);
  await wakeShopAt(shop, dueAt);
}

/** Also for those that no rule names, since a merchant may make a collection and then its rule while it still fills. */
export async function recheckCollectionsLater(shop: string, ids: string[]): Promise<void> {
  if (ids.length > 0) await plan(shop, ids, 0);
}

/** After a flood of changes. The next flood puts it off, so a long import adds one bulk query. */
export async function recheckAllLater(shop: string): Promise<void> {
  if ((await ruledCollections(shop)).length === 0) return;
  await plan(shop, [ALL_PRODUCTS], LAST_ROUND);
  await db.ruleRecheck.deleteMany({ where: { shop, subjectId: { startsWith: PRODUCT } } });
}

/** While more products wait than one call reads, further ones get only the last round. */
export async function recheckProductsLater(shop: string, ids: string[]): Promise<void> {
  if ((await ruledCollections(shop)).length === 0) return;
  const count = ids.length + (await db.ruleRecheck.count({ where: { shop, subjectId: { startsWith: PRODUCT } } }));
  if (count > MAX_READ_SINGLY) await recheckAllLater(shop);
  else await plan(shop, ids, count > MAX_PAGE_SIZE ? LAST_ROUND : 0);
}

/** Runs the rechecks that are due, or else sets the time for the next. False where none was due. */
export async function runRechecks(shop: string, checkProducts: (ids: string[]) => Promise<void>): Promise<boolean> {
  const next = await db.ruleRecheck.findFirst({ where: { shop }, orderBy: { dueAt: "asc" } });
  if (!next) return false;
  const now = new Date();
  if (next.dueAt > now) {
    await wakeShopAt(shop, next.dueAt);
    return false;
  }
  const due = { shop, dueAt: { lte: now } };
  const ruled = await ruledCollections(shop);
  const ids = ruled.length > 0 ? (await db.ruleRecheck.findMany({ where: due })).map(({ subjectId }) => subjectId) : [];
  const products = ids.filter((id) => id.startsWith(PRODUCT));
  if (products.length > 0) await checkProducts(products);
  if (ids.some((id) => id === ALL_PRODUCTS || (!id.startsWith(PRODUCT) && ruled.includes(numericId(id)))))
    await checkAllProducts(shop);

  for (let round = 1; round <= LAST_ROUND; round += 1)
    await db.ruleRecheck.updateMany({ where: { ...due, round: round - 1 }, data: { round, dueAt: timeOf(round) } });
  await db.ruleRecheck.deleteMany({ where: due });
  return true;
}
