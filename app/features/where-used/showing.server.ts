import { z } from "zod";
import { numericId } from "~/model/base/resource";
import { db } from "~/platform/db/client.server";
import { awaitJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { summarizeOwners } from "~/platform/shopify/owners/owner-queries.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { ensureIndex } from "~/projections/usage/index-status.server";
import { nameToken } from "~/projections/usage/tokens";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import { themeEditorLinks, type ThemeEditorLinks } from "../theme-code/theme-editor-links.server";

const MAX_CANDIDATES = 10;
const MAX_WAIT_MS = 10_000;

/** Without a name, it is about any content. */
export const readShowingShape = z.object({ name: z.string().optional() });

export interface Showing {
  isOnProducts: boolean;
  /** The page of a product that has the content, if shoppers can see one. */
  storeUrl: string | null;
  addBlockUrl: string;
  links: ThemeEditorLinks;
  /** The places that the app has put it in. */
  shownOn: string[];
  /** The labels of the other content in the announcement bar. */
  othersInBar: string[];
}

export async function readShowing(admin: Admin, { name }: z.infer<typeof readShowingShape>): Promise<Showing> {
  const state = await loadShopState(admin);
  const awaited = state.schema.referenceFields.length > 0 && (await ensureIndex(admin, state)).awaited;
  if (awaited) await awaitJob(admin, awaited.id, MAX_WAIT_MS);
  const names = name === undefined ? state.schema.globals.map((global) => global.name) : [name];
  // The pattern takes in variants too.
  const ids = await (await UsageIndex.load(admin.shop)).ownerIds(names.map(nameToken), MAX_CANDIDATES, "", "Product%");
  const shown = (await summarizeOwners(admin, ids)).find(({ hiddenAs, handle }) => hiddenAs === null && handle);
  const path = shown && `/products/${encodeURIComponent(shown.product?.handle ?? shown.handle ?? "")}`;
  const variant = shown?.product ? `?variant=${numericId(shown.id)}` : "";
  const links = themeEditorLinks();
  return {
    isOnProducts: ids.length > 0,
    storeUrl: path ? (state.storeUrl ?? "") + path + variant : null,
    addBlockUrl: links.owner.product + (path ? `&previewPath=${encodeURIComponent(path)}` : ""),
    links,
    shownOn: state.schema.globals.find((global) => global.name === name)?.shownOn ?? [],
    othersInBar: state.schema.globals
      .filter((global) => global.name !== name && !global.private && global.shownOn?.includes("bar"))
      .map(({ label }) => label),
  };
}

export const finishGuideShape = z.object({});

export async function finishGuide({ shop }: Admin): Promise<null> {
  await db.finishedGuide.createMany({ data: { shop }, skipDuplicates: true });
  return null;
}
