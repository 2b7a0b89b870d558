import { indexMetafields, type Metafield } from "~/model/base/metafield";
import { versionOf } from "~/model/base/version.server";
import { readShopState, type ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { log } from "~/platform/runtime/log.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { withEditLock } from "./edit-lock.server";
import { emitChange, OUTSIDE, StillPublic } from "./events.server";
import { loadParts, splitOff, storeWithParts } from "~/platform/db/stored-parts.server";

// The shop's content as the app last saw it. Shopify sends no webhook for it, so this is how others' changes are found.

export function fingerprintOf({ metafields }: ShopState): string {
  return versionOf([...metafields.values()].map(({ key, compareDigest }) => key + compareDigest).sort());
}

/** What can't be read in a damaged schema would look deleted. */
function isComparable({ readOnly }: ShopState): boolean {
  return readOnly !== "damaged" && readOnly !== "newer";
}

export async function saveKnownState(shop: string, state: ShopState): Promise<void> {
  const metafields = [...state.metafields.values()];
  const split = splitOff(metafields);
  const listed = metafields.map((metafield, index) => split.hashes[index] ?? metafield);
  const row = { fingerprint: fingerprintOf(state), metafields: JSON.stringify(listed) };
  await storeWithParts({ shop, document: "known-state" }, split, async () => {
    await db.knownState.upsert({ where: { shop }, create: { shop, ...row }, update: row, select: { shop: true } });
    return true;
  });
}

export async function loadKnownState(shop: string, shopId = ""): Promise<ShopState | undefined> {
  const known = await db.knownState.findUnique({ where: { shop } });
  const listed = JSON.parse(known?.metafields ?? "[]") as (Metafield | string)[];
  const parts = await loadParts(
    { shop, document: "known-state" },
    listed.filter((item) => typeof item === "string"),
  );
  if (!known || !parts) return undefined;
  const metafields = listed.map((item) =>
    typeof item === "string" ? (JSON.parse(parts.get(item) ?? "") as Metafield) : item,
  );
  return readShopState(shopId, indexMetafields(metafields));
}

/** Emits how a freshly read state differs from the known one. It needs the edit lock, and never fails. */
export async function noticeState(shop: string, after: ShopState, author?: Admin): Promise<void> {
  try {
    if (!isComparable(after) || (await db.knownState.count({ where: { shop, fingerprint: fingerprintOf(after) } })) > 0)
      return;
    const before = await loadKnownState(shop, after.shopId);
    if (before) {
      await emitChange(author ?? { shop, actor: OUTSIDE }, {
        kind: "content",
        changes: [{ owner: { id: after.shopId }, before, after }],
      }).catch((error: unknown) => {
        if (!(error instanceof StillPublic)) throw error;
      });
    }
    await saveKnownState(shop, after);
  } catch (error) {
    log.error({ shop, err: error }, "Couldn't record a change");
  }
}

export function loadAndNoticeState(admin: Admin): Promise<ShopState> {
  return withEditLock(admin.shop, async () => {
    const state = await loadShopState(admin);
    await noticeState(admin.shop, state);
    return state;
  });
}
