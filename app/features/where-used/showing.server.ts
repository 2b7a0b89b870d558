import { z } from "zod";
import { db } from "~/platform/db/client.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { summarizeOwners } from "~/platform/shopify/owners/owner-queries.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { nameToken } from "~/projections/usage/tokens";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import { themeEditorLinks } from "../theme-code/theme-code.server";

const MAX_CANDIDATES = 10;

/** Without a name, it is about any content. */
export const readShowingShape = z.object({ name: z.string().optional() });

export interface Showing {
  isOnProducts: boolean;
  /** The page of a product that has the content, if shoppers can see one. */
  storeUrl: string | null;
  addBlockUrl: string;
}

export async function readShowing(admin: Admin, { name }: z.infer<typeof readShowingShape>): Promise<Showing> {
  const names = name === undefined ? (await loadShopState(admin)).schema.globals.map((global) => global.name) : [name];
  const ids = await (await UsageIndex.load(admin.shop)).ownerIds(names.map(nameToken), MAX_CANDIDATES, "", "Product");
  const shown = (await summarizeOwners(admin, ids)).find(({ hiddenAs, handle }) => hiddenAs === null && handle);
  const path = shown && `/products/${encodeURIComponent(shown.handle ?? "")}`;
  return {
    isOnProducts: ids.length > 0,
    storeUrl: path ? (await loadShopDetails(admin)).url + path : null,
    addBlockUrl: themeEditorLinks().product + (path ? `&previewPath=${encodeURIComponent(path)}` : ""),
  };
}

export const finishGuideShape = z.object({});

export async function finishGuide({ shop }: Admin): Promise<null> {
  await db.finishedGuide.createMany({ data: { shop }, skipDuplicates: true });
  return null;
}
