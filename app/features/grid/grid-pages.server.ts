import { z } from "zod";
import { splitTarget } from "~/features/transfer/datasets.server";
import { InvalidInput } from "~/model/base/errors";
import type { Syntax } from "~/model/base/metafield";
import type { ShopDetails } from "~/model/base/resource";
import type { ReadOnlyReason, ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import { requireGranted } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { batched } from "~/platform/shopify/client/batched.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { SECTION, type GridColumn, type GridRows, type SavedView } from "./grid";
import { ownersSource } from "./owners-source.server";
import { sectionSource } from "./section-source.server";
import { rowsShape, sourceShape, type GridSource } from "./source.server";

const MAX_VIEWS = 50;

/** `source` is a scope's name, or `section:` and a section's. */
export async function openSource(
  admin: Admin,
  source: string,
  { state: known, isFresh = false }: { state?: ShopState; isFresh?: boolean } = {},
): Promise<GridSource> {
  const state = known ?? (await loadShopState(admin));
  const { kind, name } = splitTarget(source);
  return kind === SECTION
    ? sectionSource(admin, state, name)
    : ownersSource(admin, state, await requireGranted(admin, source), { isFresh });
}

export interface GridPage extends Pick<GridSource, "title" | "noun" | "back"> {
  source: string;
  readOnly: ReadOnlyReason | null;
  columns: GridColumn[];
  views: SavedView[];
  syntax: Syntax;
  shop: ShopDetails;
}

function listViews(shop: string, source: string): Promise<SavedView[]> {
  return db.gridView.findMany({
    where: { shop, source: storable(source) },
    select: { name: true, query: true },
    orderBy: { name: "asc" },
  });
}

/** It has no rows, so it loads as fast for any number of them. */
export async function loadGridPage(given: Admin, source: string): Promise<GridPage> {
  const admin = batched(given);
  const [{ state, title, noun, back, columns }, shop] = await Promise.all([
    openSource(admin, source, { isFresh: true }),
    loadShopDetails(admin),
  ]);
  return {
    ...{ source, title, noun, back, shop },
    readOnly: state.readOnly,
    syntax: state.schema.syntax,
    columns: columns.map(({ key, own, ...column }) => column),
    views: await listViews(admin.shop, source),
  };
}

export async function readGrid(admin: Admin, { source, ...request }: z.infer<typeof rowsShape>): Promise<GridRows> {
  return (await openSource(admin, source)).readRows(request);
}

/** Without `query`, the view is deleted. */
export const viewShape = z.object({
  source: sourceShape,
  name: z.string(),
  query: z.string().max(50_000).nullable(),
});

export async function saveView({ shop }: Admin, input: z.infer<typeof viewShape>): Promise<SavedView[]> {
  const where = { shop, source: storable(input.source), name: storable(input.name.trim()) };
  if (where.name === "" || where.name.length > 60)
    throw new InvalidInput({ name: "Give it a name of at most 60 characters." });
  if (input.query === null) await db.gridView.deleteMany({ where });
  else if ((await db.gridView.count({ where: { shop, NOT: where } })) >= MAX_VIEWS)
    throw new InvalidInput({ name: `A store can have ${MAX_VIEWS} views. Delete one first.` });
  else {
    const query = storable(input.query);
    await db.gridView.upsert({ where: { shop_source_name: where }, create: { ...where, query }, update: { query } });
  }
  return listViews(shop, input.source);
}
