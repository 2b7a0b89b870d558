import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import { findMatching } from "~/features/rules/matching.server";
import { factsQueryFor } from "~/features/rules/rule-state.server";
import { readShowing } from "~/features/where-used/showing.server";
import { findById } from "~/model/content/definitions/ids";
import { referencesIn, type ReferenceLists } from "~/model/content/references/references";
import { RuleBook } from "~/model/content/rules/rules";
import { findSchedule, scheduleChange, type Schedule } from "~/model/content/schedules/schedules";
import type { ShopState } from "~/model/content/shop/shop-state";
import { ruleIdOf } from "~/model/content/values/content-edit";
import { config } from "~/platform/runtime/config.server";
import { SHOPPER_RETRIES } from "~/platform/shopify/client/admin-client.server";
import { adminFor, type Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { summarizeOwners } from "~/platform/shopify/owners/owner-queries.server";
import type { ProductWithFacts } from "~/platform/shopify/owners/product-facts.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import type { Preview } from "~/projections/storefront/endpoints.server";
import { buildSnapshot, loadSnapshotContext, type Snapshot } from "~/projections/storefront/snapshot.server";
import { commit } from "~/store/commit.server";
import { fingerprintOf, loadKnownState } from "~/store/known-state.server";
import { requireSchedule } from "./save-schedule.server";
import { scheduledVersion } from "./schedule-actions.server";

const LINK_DAYS = 7;
const MAX_CANDIDATES = 10;
const SIGNATURE_LENGTH = 43;

function sign(shop: string, { name, previewKey }: Schedule, expires: string): string {
  const signed = JSON.stringify(["preview", shop, name, previewKey, expires]);
  return `${name}.${expires}.${createHmac("sha256", config.SHOPIFY_API_SECRET).update(signed).digest("base64url")}`;
}

async function setPreviewKey(
  admin: Admin,
  name: string,
  next: (key?: string) => string | undefined,
): Promise<Schedule> {
  const { state } = await commit(admin, (stored) => {
    const schedule = requireSchedule(stored, name);
    const previewKey = next(schedule.previewKey);
    return { changes: previewKey === schedule.previewKey ? [] : [scheduleChange(stored, { ...schedule, previewKey })] };
  });
  return requireSchedule(state, name);
}

async function ruledProductUrl(admin: Admin, { edits }: Schedule): Promise<string | undefined> {
  const edit = edits.find((candidate) => candidate.kind === "rule");
  if (!edit) return undefined;
  const state = await loadShopState(admin);
  const rule = findById(state.schema.rules, ruleIdOf(edit));
  const { first = [] } = rule ? await findMatching(admin, state, rule) : {};
  const owners = await summarizeOwners(
    admin,
    first.map(({ id }) => id),
  );
  const handle = owners.find(({ hiddenAs }) => hiddenAs === null)?.handle;
  return handle ? `${(await loadShopDetails(admin)).url}/products/${handle}` : undefined;
}

async function editedOwnerUrl(admin: Admin, { owners = {} }: Schedule): Promise<string | undefined> {
  const found = await summarizeOwners(admin, Object.keys(owners).slice(0, MAX_CANDIDATES));
  const path = found.find(({ hiddenAs, url }) => hiddenAs === null && url)?.url?.split("?")[0];
  return path && (await loadShopDetails(admin)).url + path;
}

export const previewLinkShape = z.object({ name: z.string() });

/** The link leads to a product that has the content, or else to the home page. */
export async function makePreviewLink(
  admin: Admin,
  { name }: z.infer<typeof previewLinkShape>,
): Promise<{ url: string; days: number }> {
  const schedule = await setPreviewKey(admin, name, (key) => key ?? randomUUID());
  const [table] = schedule.edits.flatMap((edit) => (edit.kind === "rule" ? [] : edit.table));
  const page =
    (await ruledProductUrl(admin, schedule)) ??
    (await editedOwnerUrl(admin, schedule)) ??
    (await readShowing(admin, { name: table ?? "" })).storeUrl ??
    `${(await loadShopDetails(admin)).url}/`;
  const expires = String(Math.floor(Date.now() / 1000) + LINK_DAYS * 86_400);
  return { url: `${page}?gf_preview=${sign(admin.shop, schedule, expires)}`, days: LINK_DAYS };
}

export async function revokePreviewLinks(admin: Admin, { name }: z.infer<typeof previewLinkShape>): Promise<null> {
  await setPreviewKey(admin, name, () => undefined);
  return null;
}

// So that reloading a preview doesn't draw on the shop's API budget.
const snapshots = new LRUCache<string, Promise<Snapshot>>({ max: 8, ttl: 60_000 });

async function listsUnder(
  shop: string,
  state: ShopState,
  { name, edits }: Schedule,
  ids: string[],
): Promise<Map<string, ReferenceLists>> {
  if (ids.length === 0 || !edits.some(({ kind }) => kind === "rule")) return new Map();
  const book = new RuleBook(await scheduledVersion(shop, state, name));
  const products = await factsQueryFor(book).byIds(adminFor(shop, SHOPPER_RETRIES), ids);
  const listsOf = ({ facts, metafields }: ProductWithFacts): ReferenceLists =>
    Object.fromEntries(
      book.changesFor(facts, metafields).map(({ key, after }) => [key, referencesIn(after?.value) ?? []]),
    );
  return new Map(products.map((product) => [product.id, listsOf(product)]));
}

/** Nothing for a token that is forged, expired or revoked. */
export async function findPreview(shop: string, token: string): Promise<Preview | undefined> {
  const [name = "", expires = "", signature = ""] = token.split(".");
  if (signature.length !== SIGNATURE_LENGTH || !(Number(expires) * 1000 > Date.now())) return undefined;
  const state = await loadKnownState(shop);
  const schedule = state && findSchedule(state, name);
  if (!state || !schedule?.previewKey) return undefined;
  const expected = Buffer.from(sign(shop, schedule, expires));
  const given = Buffer.from(token);
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) return undefined;

  const key = `${shop} ${name} ${fingerprintOf(state)}`;
  // Which fields are private is as it is now.
  const build = async (): Promise<Snapshot> => {
    const within = await scheduledVersion(shop, state, name);
    return buildSnapshot(shop, within, await loadSnapshotContext(adminFor(shop, SHOPPER_RETRIES), within));
  };
  const snapshot = snapshots.get(key) ?? build();
  snapshots.set(key, snapshot);
  return {
    label: schedule.label,
    owners: schedule.owners,
    listsOf: (ids) => listsUnder(shop, state, schedule, ids),
    snapshot: await snapshot.catch((error: unknown) => {
      snapshots.delete(key);
      throw error;
    }),
  };
}
