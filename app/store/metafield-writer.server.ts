import { dequal } from "dequal";
import { InvalidInput } from "~/model/base/errors";
import { parseJson } from "~/model/base/json";
import { splitKey, type Metafield } from "~/model/base/metafield";
import type { ShopState } from "~/model/content/shop-state";
import { entryLabels } from "~/model/content/targets";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Job } from "~/platform/jobs/job.server";
import { StaleWrite } from "~/platform/shopify/errors";
import { findOwnersById } from "~/platform/shopify/owner-queries.server";
import { inBatches } from "~/platform/shopify/paging";
import { loadShopState } from "~/platform/shopify/read-metafields.server";
import { mutateInBulk } from "~/platform/shopify/writes/bulk-mutation.server";
import {
  deleteMetafields,
  SET_METAFIELDS_QUIETLY,
  setInputOf,
  setMetafields,
  type OwnedChange,
} from "~/platform/shopify/writes/metafields.server";
import type { Finding, ItemWriter, WriteResult } from "./commit-items.server";
import { withEditLock } from "./edit-lock.server";
import { emitChange, emitUnknownChange } from "./events.server";
import { markItems, type Item } from "./items.server";

// Shopify has no conditional delete, so a metafield is first emptied conditionally, and deleted only after that.
const EMPTIED = JSON.stringify({ references: [] });

function changeFor({ ownerId, key, before, after }: Item): OwnedChange {
  const { type, value } = after ?? { type: before?.type ?? "", value: EMPTIED };
  return { ownerId, ...splitKey(key), type, value, compareDigest: before?.compareDigest ?? null, errorPath: "" };
}

/** Shopify may store JSON in another layout than it was sent in. */
export function holdsValue(stored: Metafield | undefined, value: string | undefined): boolean {
  const read = (text = EMPTIED): unknown => parseJson(text) ?? text;
  return dequal(read(stored?.value), read(value));
}

async function finish(job: Job, state: ShopState, landed: Item[]): Promise<void> {
  await deleteMetafields(job.admin, landed.filter(({ after }) => !after).map(changeFor));
  for (const items of inBatches(landed, BATCH_SIZE)) {
    const changes = [...Map.groupBy(items, ({ ownerId }) => ownerId)].map(([id, own]) => ({
      owner: { id },
      before: Object.fromEntries(own.map(({ key, before }) => [key, before?.value ?? null])),
      after: Object.fromEntries(own.map(({ key, after }) => [key, after?.value ?? null])),
    }));
    await withEditLock(job.admin.shop, () => emitChange(job.admin, { kind: "metafields", state, changes }));
    await markItems(job, items, "done");
  }
}

async function inspect({ admin }: Job, items: Item[]): Promise<Finding[]> {
  const keys = [...new Set(items.map(({ key }) => key))];
  const owners = await findOwnersById(
    admin,
    items.map(({ ownerId }) => ownerId),
    () => keys,
  );
  const findings = items.map((item): Finding => {
    const stored = owners.get(item.ownerId)?.metafields.get(item.key);
    if (!owners.has(item.ownerId)) return { item, state: "skipped", message: "It was deleted meanwhile." };
    if (stored?.compareDigest === item.before?.compareDigest) return { item, state: "due" };
    if (holdsValue(stored, item.after?.value)) return { item, state: "landed" };
    return { item, state: "skipped", message: "Something else changed its references meanwhile. Check them." };
  });
  await emitUnknownChange(
    admin.shop,
    findings.filter(({ state }) => state === "skipped").map(({ item }) => ({ id: item.ownerId })),
  );
  return findings;
}

function refusalOf({ message }: Error): WriteResult {
  return { refusal: message || "Shopify refused the write." };
}

async function sendDirectly(job: Job, items: Item[]): Promise<WriteResult[]> {
  try {
    await setMetafields(job.admin, items.map(changeFor));
    return items.map(() => "landed");
  } catch (error) {
    if (!(error instanceof StaleWrite || error instanceof InvalidInput)) throw error;
    if (items.length === 1) return [refusalOf(error)];
    // The write is all or nothing. A read shows those that changed, or that landed while the reply was lost.
    const findings = error instanceof StaleWrite ? await inspect(job, items) : [];
    const due = items.filter((_item, index) => (findings[index]?.state ?? "due") === "due");
    const results = new Map<Item, WriteResult>();
    // Where it shows none, each is tried alone to find the one at fault.
    for (const part of inBatches(due, due.length < items.length ? items.length : 1))
      for (const [index, result] of (await sendDirectly(job, part)).entries()) results.set(part[index] as Item, result);
    return items.map((item) => results.get(item));
  }
}

/** For items that are each one metafield of one owner. Each write is a compare-and-set on what was read. */
export const METAFIELD_WRITER: ItemWriter = {
  step: "Updating references",
  maxDirect: 250,
  isConditional: true,
  async begin(job) {
    const state = await loadShopState(job.admin);
    await job.remember({ labelsAfter: entryLabels(state) });
    return (landed) => finish(job, state, landed);
  },
  inspect,
  sendDirectly,
  async sendInBulk({ admin }, items, wait) {
    const calls = items.map((item) => ({ metafields: [setInputOf(changeFor(item))] }));
    // A line that failed is tried again, which gives Shopify's reason.
    const replies = await mutateInBulk(admin, SET_METAFIELDS_QUIETLY, calls, wait);
    return replies?.map((reply) => (reply?.data?.metafieldsSet?.userErrors.length === 0 ? "landed" : undefined));
  },
};
