import { dequal } from "dequal";
import { InvalidInput } from "~/model/base/errors";
import { fullKey, sizeError, type Metafield, type MetafieldChange, type Metafields } from "~/model/base/metafield";
import { describeMetafield } from "~/model/content/edits/describe-metafield";
import { referenceKeysIn } from "~/model/content/references/references";
import { holdsSame } from "~/model/content/shop/changes-between";
import { inCalls } from "~/model/content/shop/in-calls";
import { readShopState, type ShopState } from "~/model/content/shop/shop-state";
import { log } from "~/platform/runtime/log.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { ShopifyRefused, StaleWrite } from "~/platform/shopify/client/errors";
import { loadShopState, noteShopContent } from "~/platform/shopify/metafields/read-shop.server";
import type { Resource } from "~/platform/shopify/resources/resources.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { deleteMetafields, setMetafields } from "~/platform/shopify/writes/metafields.server";
import type { DefinitionChange } from "./definitions.server";
import { emitChange, emitUnknownChange, metafieldValues, StillPublic } from "./events.server";
import { saveKnownState } from "./known-state.server";
import { prepareDefinitions } from "./sync-definitions.server";

// The last two phases of a commit: the calls to Shopify, and the event.

/** Shopify has refused these metafields' values. */
export class WriteRefused extends InvalidInput {
  readonly keys: string[];
  /** Earlier calls of the same change have landed. */
  readonly isPartial: boolean;

  constructor({ errors }: InvalidInput, call: MetafieldChange[], isPartial: boolean) {
    super(errors);
    this.isPartial = isPartial;
    this.keys = call.map(fullKey);
  }
}

/** `result` is the shop with the changes made. */
export function requireSizes(
  { stored, result }: Record<"stored" | "result", ShopState>,
  changes: MetafieldChange[],
): void {
  for (const change of changes) {
    const tooLarge = change.value !== stored.metafields.get(fullKey(change))?.value && sizeError(change);
    if (tooLarge)
      throw new InvalidInput({ [change.errorPath]: `${describeMetafield(result, change)} is full. ${tooLarge}` });
  }
}

function logFailure(admin: Admin, error: unknown): void {
  log.error({ shop: admin.shop, err: error }, "Couldn't record a change");
}

/** Each call is all writes, which land together or not at all, or all deletions. */
async function send(
  admin: Admin,
  ownerId: string,
  now: Map<string, Metafield>,
  call: MetafieldChange[],
): Promise<void> {
  const owned = call.map((change) => ({
    ...change,
    ownerId,
    compareDigest: now.get(fullKey(change))?.compareDigest ?? null,
  }));
  if (call[0]?.value === null) {
    await deleteMetafields(admin, owned);
    for (const deletion of owned) now.delete(fullKey(deletion));
  } else for (const metafield of await setMetafields(admin, owned)) now.set(fullKey(metafield), metafield);
}

/** A write whose reply was lost is sent again, and then loses to itself. Gives its metafields if that has happened. */
async function findLanded(admin: Admin, before: Metafields, call: MetafieldChange[]): Promise<Metafield[] | undefined> {
  const { metafields } = await loadShopState(admin);
  const isThere = (change: MetafieldChange): boolean => holdsSame(metafields.get(fullKey(change)), change);
  const news = call.filter((change) => !holdsSame(before.get(fullKey(change)), change));
  // Shopify rewrites the values of some types in its own way.
  const mayBeRewritten = (change: MetafieldChange): boolean =>
    !/json|text_field|string/.test(change.type) &&
    !dequal(metafields.get(fullKey(change)), before.get(fullKey(change)));
  const hasLanded = news.some(isThere) && call.every((change) => isThere(change) || mayBeRewritten(change));
  return hasLanded ? call.flatMap((change) => metafields.get(fullKey(change)) ?? []) : undefined;
}

async function emitContent(admin: Admin, before: ShopState, after: ShopState): Promise<StillPublic | undefined> {
  let stillPublic: StillPublic | undefined;
  await emitChange(admin, { kind: "content", changes: [{ owner: { id: after.shopId }, before, after }] }).catch(
    (error: unknown) => {
      if (!(error instanceof StillPublic)) throw error;
      stillPublic = error;
    },
  );
  if (after !== before) await saveKnownState(admin.shop, after);
  return stillPublic;
}

export async function writeShop(
  admin: Admin,
  state: ShopState,
  changes: MetafieldChange[],
  interim: MetafieldChange[],
  definitions: DefinitionChange,
): Promise<{ state: ShopState; stillPublic?: StillPublic }> {
  const now = new Map(state.metafields);
  const announce = async (): Promise<{ state: ShopState; stillPublic?: StillPublic }> => {
    const after = changes.length > 0 ? { ...state, ...readShopState(state.shopId, now) } : state;
    noteShopContent(admin.shop, after.metafields);
    // The write has landed, so a failure from here on must not fail it.
    const stillPublic = await emitContent(admin, state, after).catch((error: unknown) => {
      logFailure(admin, error);
    });
    return { state: after, ...(stillPublic && { stillPublic }) };
  };

  const { restore, purged } = await prepareDefinitions(admin, state, changes, definitions);
  for (const key of purged) now.delete(key);
  for (const [index, call] of inCalls(state, changes, interim).entries()) {
    try {
      await send(admin, state.shopId, now, call).catch(async (error: unknown) => {
        const landed = error instanceof StaleWrite && (await findLanded(admin, now, call));
        if (!landed) throw error;
        for (const metafield of landed) now.set(fullKey(metafield), metafield);
      });
    } catch (error) {
      if (index > 0) await announce();
      else if (error instanceof InvalidInput || error instanceof ShopifyRefused) await restore();
      if (!(error instanceof InvalidInput || error instanceof StaleWrite))
        await emitUnknownChange(admin.shop, [{ id: state.shopId }]).catch((failure: unknown) => {
          logFailure(admin, failure);
        });
      throw error instanceof InvalidInput ? new WriteRefused(error, call, index > 0) : error;
    }
  }
  return announce();
}

export async function writeOwner(
  admin: Admin,
  state: ShopState,
  { id, handle, hiddenAs, metafields: stored }: Resource,
  changes: MetafieldChange[],
): Promise<Metafields> {
  const owner = { id, handle, isVisible: hiddenAs === null };
  const now = new Map(stored);
  try {
    for (const call of inCalls(state, changes, [])) await send(admin, id, now, call);
  } catch (error) {
    if (!(error instanceof InvalidInput || error instanceof StaleWrite))
      await emitUnknownChange(admin.shop, [owner]).catch((failure: unknown) => {
        logFailure(admin, failure);
      });
    throw error;
  }
  const keys = referenceKeysIn(state.schema, scopeOfId(id).name);
  const change = { owner, before: metafieldValues(stored, keys), after: metafieldValues(now, keys) };
  await emitChange(admin, { kind: "metafields", state, changes: [change] }).catch((error: unknown) => {
    logFailure(admin, error);
  });
  return now;
}
