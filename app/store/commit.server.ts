import { InvalidInput } from "~/model/base/errors";
import {
  fullKey,
  MAX_METAFIELDS_PER_WRITE,
  sizeError,
  type MetafieldChange,
  type Metafields,
} from "~/model/base/metafield";
import { followingSchedules } from "~/model/content/follow-schedules";
import { followingTranslations, hasFieldsToUnfold } from "~/model/content/translations/follow-translations.server";
import { keepingKeys } from "~/model/content/shop/keep-keys";
import { Pins } from "~/model/content/references/pins";
import { referenceKeysIn } from "~/model/content/references/references";
import { ITEM_KEYS_NAMESPACE, SCHEDULES_NAMESPACE, TRANSLATIONS_NAMESPACE } from "~/model/content/definitions/schema";
import { readShopState, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { log } from "~/platform/runtime/log.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { ShopifyRefused, ShopifyUnavailable, StaleWrite } from "~/platform/shopify/client/errors";
import { inBatches } from "~/platform/shopify/queries/paging";
import type { Resource } from "~/platform/shopify/resources/resources.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { deleteMetafields, setMetafields } from "~/platform/shopify/writes/metafields.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import type { DefinitionChange } from "./definitions.server";
import { loadWritableState, withEditLock } from "./edit-lock.server";
import { emitChange, emitUnknownChange, metafieldValues, StillPublic, type Owner } from "./events.server";
import { noticeState, saveKnownState } from "./known-state.server";
import { review, type Effect } from "./review.server";
import { prepareDefinitions, syncDefinitions } from "./sync-definitions.server";
import { noteShopContent } from "~/platform/shopify/metafields/read-shop.server";

/** A change to one owner. Each metafield in it carries the digest of what it replaces. */
export interface Proposal {
  /** As just read, with the metafields of its reference fields. Without it, the change is to the shop's content. */
  owner?: Resource;
  changes: MetafieldChange[];
  /** Shopify's definitions of the metafields, as they are and as they should be. */
  definitions?: DefinitionChange;
  /** The ids of the effects that are just what the merchant asked for. */
  asked?: string[];
  /** Effects that before and after don't show, such as bringing back a value that was private. */
  alsoDoes?: Effect[];
  /** It is a schedule's own change, which has been held against the others. */
  isScheduling?: boolean;
}

/** `earlier` is the proposal that lost a race, or that landed while its reply was lost. */
export type Plan = (state: ShopState, earlier?: Proposal) => Proposal | Promise<Proposal>;

export interface Committed {
  state: ShopState;
  /** The owner's, afterwards. */
  metafields: Metafields;
}

export const NO_CHANGE: Proposal = { changes: [] };

const MAX_ATTEMPTS = 8;
/**
 * Those of these that don't fit in the one write follow it. Item keys find their rows by hash, a schedule that missed a
 * rename doesn't start, and translations keep their old metafields until the new ones are written.
 */
const MAY_FOLLOW = [ITEM_KEYS_NAMESPACE, SCHEDULES_NAMESPACE, TRANSLATIONS_NAMESPACE];

/** For a plan that finds its writes made: the deletions that were to follow them. */
export function remainderOf(earlier: Proposal | undefined): Proposal {
  return { changes: earlier?.changes.filter(({ value }) => value === null) ?? [] };
}

function requireSizes(stored: Metafields, changes: MetafieldChange[]): void {
  for (const change of changes) {
    const tooLarge = change.value !== stored.get(fullKey(change))?.value && sizeError(change);
    if (tooLarge) throw new InvalidInput({ [change.errorPath]: `${fullKey(change)} is full. ${tooLarge}` });
  }
}

/** The writes are one atomic compare-and-set. Shopify has no conditional delete, so deletions follow only after that. */
async function write(
  admin: Admin,
  ownerId: string,
  stored: Metafields,
  changes: MetafieldChange[],
): Promise<Metafields> {
  const owned = changes.map((change) => ({ ...change, ownerId }));
  const { writes = [], deletions = [] } = Object.groupBy(owned, ({ value }) =>
    value === null ? "deletions" : "writes",
  );
  const after = new Map(stored);
  const { first = [], last = [] } = Object.groupBy(writes, ({ namespace }) =>
    MAY_FOLLOW.includes(namespace) ? "last" : "first",
  );
  const ordered = [...first, ...last];
  const atomic = Math.max(MAX_METAFIELDS_PER_WRITE, first.length);
  for (const batch of [ordered.slice(0, atomic), ...inBatches(ordered.slice(atomic), MAX_METAFIELDS_PER_WRITE)])
    for (const metafield of await setMetafields(admin, batch)) after.set(fullKey(metafield), metafield);
  await deleteMetafields(admin, deletions);
  for (const deletion of deletions) after.delete(fullKey(deletion));
  return after;
}

async function emitContent(admin: Admin, before: ShopState, after: ShopState): Promise<StillPublic | undefined> {
  let stillPublic: StillPublic | undefined;
  await emitChange(admin, { kind: "content", changes: [{ owner: { id: after.shopId }, before, after }] }).catch(
    (error: unknown) => {
      if (!(error instanceof StillPublic)) throw error;
      stillPublic = error;
    },
  );
  if (after.metafields !== before.metafields) await saveKnownState(admin.shop, after);
  return stillPublic;
}

function emitMetafields(
  admin: Admin,
  state: ShopState,
  owner: Owner,
  before: Metafields,
  after: Metafields,
): Promise<void> {
  const keys = referenceKeysIn(state.schema, scopeOfId(owner.id).name);
  const change = { owner, before: metafieldValues(before, keys), after: metafieldValues(after, keys) };
  return emitChange(admin, { kind: "metafields", state, changes: [change] });
}

async function apply(
  admin: Admin,
  state: ShopState,
  { owner: resource, changes, definitions }: Proposal,
): Promise<Committed & { stillPublic?: StillPublic }> {
  const owner = resource
    ? { id: resource.id, handle: resource.handle, isVisible: resource.hiddenAs === null }
    : { id: state.shopId };
  const stored = resource?.metafields ?? state.metafields;
  const logFailure = (error: unknown): void => {
    log.error({ shop: admin.shop, err: error }, "Couldn't record a change");
  };
  requireSizes(stored, changes);
  const restore = await prepareDefinitions(admin, state, changes, definitions);
  const metafields = await write(admin, owner.id, stored, changes).catch(async (error: unknown) => {
    if (error instanceof InvalidInput || error instanceof ShopifyRefused) await restore();
    if (!(error instanceof InvalidInput || error instanceof StaleWrite))
      await emitUnknownChange(admin.shop, [owner]).catch(logFailure);
    throw error;
  });
  const after = resource || changes.length === 0 ? state : readShopState(state.shopId, metafields);
  if (!resource) noteShopContent(admin.shop, metafields);
  // The write has landed, so a failure from here on must not fail it.
  const emitted = resource ? emitMetafields(admin, state, owner, stored, metafields) : emitContent(admin, state, after);
  const stillPublic = await emitted.catch(logFailure);
  return { state: after, metafields, ...(stillPublic && { stillPublic }) };
}

/** An owner's references are pinned on their way out. The keys that the pins hold are stored first. */
async function withPins(admin: Admin, state: ShopState, proposal: Proposal): Promise<[ShopState, Proposal]> {
  if (!proposal.owner) return [state, proposal];
  const pins = new Pins(state);
  const changes = proposal.changes.map((change) => ({ ...change, value: change.value && pins.pinText(change.value) }));
  const keys = pins.keyChangesFor(changes.map(({ value }) => value));
  if (keys.length === 0) return [state, { ...proposal, changes }];
  await noticeState(admin.shop, state);
  return [(await apply(admin, state, { changes: keys })).state, { ...proposal, changes }];
}

/** Schedules and translations follow their content, whichever feature renames, retypes or deletes it. */
async function withFollowers(admin: Admin, state: ShopState, proposal: Proposal): Promise<Proposal> {
  const after = proposal.owner ? state : withChanges(state, proposal.changes);
  if (after.schema === state.schema) return proposal;
  const primary = hasFieldsToUnfold(state, after) ? (await loadShopDetails(admin)).locales[0]?.locale : undefined;
  const changes = [
    ...followingSchedules(state, after, admin.reverses !== undefined),
    ...(await withRendering(admin.shop, () => followingTranslations(state, after, primary))),
  ];
  return { ...proposal, changes: [...proposal.changes, ...changes] };
}

/** Reads the shop, writes what `plan` proposes, and emits the change. A lost race is planned again. */
export function commit(admin: Admin, plan: Plan, load = loadWritableState): Promise<Committed> {
  return withEditLock(admin.shop, async () => {
    let earlier: Proposal | undefined;
    for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt += 1) {
      const state = await load(admin);
      const proposal = { definitions: earlier?.definitions, ...(await plan(state, earlier)) };
      // A repeat with nothing to write has found its own write.
      const isOwn = earlier && proposal.changes.length === 0;
      if (!proposal.owner) {
        proposal.changes = [...proposal.changes, ...keepingKeys(state, proposal.changes)];
        await noticeState(admin.shop, state, isOwn ? admin : undefined);
        await review(admin, state, proposal);
      }
      try {
        const { stillPublic, ...committed } = await apply(
          admin,
          ...(await withPins(admin, state, await withFollowers(admin, state, proposal))),
        );
        if (proposal.definitions)
          await syncDefinitions(admin, proposal.definitions, [...(earlier?.changes ?? []), ...proposal.changes]);
        // A job has nobody to tell, and must go on to its references. Health shows it.
        if (stillPublic && !admin.jobId) throw stillPublic;
        return committed;
      } catch (error) {
        if (!(error instanceof StaleWrite)) throw error;
        earlier = proposal;
      }
    }
    throw new ShopifyUnavailable("Something else keeps changing this data.");
  });
}
