import { dequal } from "dequal";
import { InvalidInput } from "~/model/base/errors";
import { parseJson } from "~/model/base/json";
import { splitKey } from "~/model/base/metafield";
import { targetIdsIn } from "~/model/content/edits/definition-lists";
import { Pins } from "~/model/content/references/pins";
import { labelsByReference } from "~/model/content/references/targets";
import { translationWrite } from "~/model/content/resource-fields/shopify-translations";
import { holdsSame } from "~/model/content/shop/changes-between";
import { packed } from "~/model/content/shop/in-calls";
import type { ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Job } from "~/platform/jobs/job.server";
import { StaleWrite } from "~/platform/shopify/client/errors";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { findOwnersById } from "~/platform/shopify/owners/owner-queries.server";
import type { BulkResult } from "~/platform/shopify/queries/bulk-operations.server";
import { inBatches } from "~/platform/shopify/queries/paging";
import { mutateInBulk } from "~/platform/shopify/writes/bulk-mutation.server";
import {
  deleteMetafields,
  SET_METAFIELDS_QUIETLY,
  setInputOf,
  setMetafields,
  type OwnedChange,
} from "~/platform/shopify/writes/metafields.server";
import { writeTranslations, type OwnedTranslations } from "~/platform/shopify/writes/translations.server";
import { byOwner, type Finding, type ItemWriter, type WriteResult } from "./commit-items.server";
import { commit } from "./commit.server";
import { withEditLock } from "./edit-lock.server";
import { emitChange, emitUnknownChange, type Changes } from "./events.server";
import { markItems, type Item, type WriteJob } from "./items.server";

// Shopify has no conditional delete, so a list of references is first emptied conditionally, and deleted only after that.
const EMPTIED = JSON.stringify({ references: [] });

/** Shopify may store JSON in another layout than it was sent in. */
function isSameJson(a = EMPTIED, b = EMPTIED): boolean {
  return dequal(parseJson(a) ?? a, parseJson(b) ?? b);
}

/** Whether two texts point at the same rows in the same way, whatever their pins and the names that they go by. */
function meanTheSame(pins: Pins, a: string | undefined, b: string | undefined): boolean {
  const [first, second] = [a, b].map((text) => text && pins.renameIn(pins.pinText(text)));
  return isSameJson(first, second);
}

/** In place of a digest: the value is kept only for Undo, and will be gone by the time that the item is written. */
export const CLEARED = "";

function digestOf({ before }: Item): string | null {
  return before && before.compareDigest !== CLEARED ? before.compareDigest : null;
}

/** A metafield that is written anew has another id, and so has lost its translations. */
function translationsFor(item: Item): OwnedTranslations[] {
  const { ownerId, key, before, after } = item;
  const kept = digestOf(item) === null ? [] : before?.translations;
  return after?.translations
    ? translationWrite(key, kept, after.translations).map((write) => ({ ...write, ownerId }))
    : [];
}

/** For items that are each one metafield of one owner. Each write is a compare-and-set on what was read. */
class MetafieldWriter implements ItemWriter {
  readonly step: string;
  readonly maxDirect = 250;
  readonly isConditional = true;
  readonly #job: Job;
  readonly #state: ShopState;
  /** Nothing where the items are resource fields' values, and not references. */
  readonly #pins: Pins | undefined;

  constructor(job: Job, state: ShopState, pins?: Pins) {
    this.step = pins ? "Updating references" : "Updating values";
    this.#job = job;
    this.#state = state;
    this.#pins = pins;
  }

  #valueFor({ after }: Item): string | undefined {
    return after ? (this.#pins?.pinText(after.value) ?? after.value) : undefined;
  }

  /** A value has no empty form that shoppers wouldn't see, so it is only deleted, once its owner's writes have landed. */
  #writesAmong(items: Item[]): OwnedChange[] {
    return items.filter(({ after }) => this.#pins ?? after).map((item) => this.#changeFor(item));
  }

  #changeFor(item: Item): OwnedChange {
    const { ownerId, key, before, after } = item;
    const content = { type: (after ?? before)?.type ?? "", value: this.#valueFor(item) ?? EMPTIED };
    return { ownerId, ...splitKey(key), ...content, compareDigest: digestOf(item), errorPath: "" };
  }

  async prepare(items: Item[]): Promise<void> {
    if (!this.#pins) return;
    const byValue = Map.groupBy(items, (item) => this.#valueFor(item));
    // An undo or another try, after rows have moved again, must know which rows were meant.
    for (const [value, own] of byValue) {
      const unpinned = own.filter(({ after }) => after && after.value !== value);
      for (const [type, alike] of Map.groupBy(unpinned, ({ after }) => after?.type))
        for (const batch of inBatches(alike, BATCH_SIZE)) {
          const where = { ...this.#job.items, id: { in: batch.map(({ id }) => id) } };
          await db.jobItem.updateMany({ where, data: { after: JSON.stringify({ type, value }) } });
        }
    }
    const values = [...byValue.keys()];
    if (this.#pins.keyChangesFor(values).length > 0)
      await commit(this.#job.admin, (state) => ({ changes: new Pins(state).keyChangesFor(values) }));
  }

  async finish(landed: Item[]): Promise<void> {
    const { admin } = this.#job;
    await deleteMetafields(
      admin,
      landed.filter(({ after }) => !after).map((item) => this.#changeFor(item)),
    );
    const refusals = await writeTranslations(admin, landed.flatMap(translationsFor));
    for (const items of inBatches(landed, BATCH_SIZE)) {
      const changes = [...Map.groupBy(items, ({ ownerId }) => ownerId)].map(([id, own]) => ({
        owner: { id },
        before: Object.fromEntries(own.map(({ key, before }) => [key, before?.value ?? null])),
        after: Object.fromEntries(own.map((item) => [item.key, this.#valueFor(item) ?? null])),
      }));
      const event: Changes = this.#pins
        ? { kind: "metafields", state: this.#state, changes }
        : { kind: "values", changes: changes.map(({ owner }) => ({ owner })) };
      await withEditLock(admin.shop, () => emitChange(admin, event));
      await markItems(this.#job, items, "done");
    }
    for (const [{ ownerId, key }, message] of refusals)
      await markItems(
        this.#job,
        landed.filter((item) => item.ownerId === ownerId && item.key === key),
        "done",
        message,
      );
  }

  async inspect(items: Item[]): Promise<Finding[]> {
    const { admin } = this.#job;
    const keys = [...new Set(items.map(({ key }) => key))];
    const owners = await findOwnersById(
      admin,
      items.map(({ ownerId }) => ownerId),
      () => keys,
    );
    const findings = items.map((item): Finding => {
      const stored = owners.get(item.ownerId)?.metafields.get(item.key);
      if (!owners.has(item.ownerId)) return { item, state: "skipped", message: "It was deleted meanwhile." };
      if ((stored?.compareDigest ?? null) === digestOf(item)) return { item, state: "due" };
      if (!this.#pins)
        return holdsSame(stored, item.after ?? { type: "", value: null })
          ? { item, state: "landed" }
          : { item, state: "skipped", message: "Something else changed its value meanwhile. Check it." };
      if (isSameJson(stored?.value, this.#valueFor(item))) return { item, state: "landed" };
      // Pinning it, or mending its index, is no change.
      if (stored && item.before && meanTheSame(this.#pins, stored.value, item.before.value))
        return { item: { ...item, before: stored }, state: "due" };
      return { item, state: "skipped", message: "Something else changed its references meanwhile. Check them." };
    });
    const skipped = findings.filter(({ state }) => state === "skipped");
    await emitUnknownChange(
      admin.shop,
      skipped.map(({ item }) => ({ id: item.ownerId })),
    );
    return findings;
  }

  async sendDirectly(items: Item[]): Promise<WriteResult[]> {
    try {
      await setMetafields(this.#job.admin, this.#writesAmong(items));
      return items.map(() => "landed");
    } catch (error) {
      if (!(error instanceof StaleWrite || error instanceof InvalidInput)) throw error;
      if (items.length === 1 || (error instanceof InvalidInput && byOwner(items).length === 1))
        return items.map(() => ({ refusal: error.message || "Shopify refused the write." }));
      // The write is all or nothing. A read shows those that changed, or that landed while the reply was lost.
      const findings = error instanceof StaleWrite ? await this.inspect(items) : undefined;
      const due = findings?.filter(({ state }) => state === "due").map(({ item }) => item) ?? items;
      // Where it shows no cause, each owner is tried alone to find the one at fault.
      const isUnexplained = items.every((item, index) => item === due[index]);
      const results = new Map<number | undefined, WriteResult>();
      if (isUnexplained && byOwner(items).length === 1) return items.map(() => undefined);
      for (const part of isUnexplained ? byOwner(due) : packed([due]))
        for (const [index, result] of (await this.sendDirectly(part)).entries()) results.set(part[index]?.id, result);
      return items.map(({ id }) => results.get(id));
    }
  }

  async sendInBulk(items: Item[], wait: (id: string) => Promise<BulkResult>): Promise<WriteResult[] | undefined> {
    const all = byOwner(items).flatMap((own) => packed([own]));
    const lines = all.filter((line) => this.#pins ?? line.some(({ after }) => after));
    const calls = lines.map((line) => ({ metafields: this.#writesAmong(line).map(setInputOf) }));
    // A line that failed is tried again, which gives Shopify's reason.
    const replies = calls.length > 0 ? await mutateInBulk(this.#job.admin, SET_METAFIELDS_QUIETLY, calls, wait) : [];
    const failed = new Set(
      lines.filter((_line, index) => replies?.[index]?.data?.written?.userErrors.length !== 0).flat(),
    );
    return replies && items.map((item) => (failed.has(item) ? undefined : "landed"));
  }
}

export async function metafieldWriter(job: WriteJob): Promise<ItemWriter> {
  const state = await loadShopState(job.admin);
  await job.remember({
    labelsAfter: labelsByReference(state),
    targetIds: { ...job.checkpoint.targetIds, ...targetIdsIn(state.schema) },
  });
  return new MetafieldWriter(job, state, new Pins(state));
}

export async function valueWriter(job: WriteJob): Promise<ItemWriter> {
  return new MetafieldWriter(job, await loadShopState(job.admin));
}
