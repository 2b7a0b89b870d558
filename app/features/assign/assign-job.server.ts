import { dequal } from "dequal";
import { requireReferenceField } from "~/features/references/reference-fields.server";
import type { Json } from "~/model/base/json";
import { splitKey, type Syntax } from "~/model/base/metafield";
import { Pins } from "~/model/content/pins";
import { entriesValue, entryId } from "~/model/content/references";
import type { ReferenceField } from "~/model/content/schema";
import { entryLabels } from "~/model/content/targets";
import { ownersInBulk } from "~/platform/jobs/bulk-steps.server";
import type { JobKind } from "~/platform/jobs/job.server";
import { findOwnersById, type OwnerMetafields } from "~/platform/shopify/owner-queries.server";
import { requireScope } from "~/platform/shopify/scopes.server";
import { commitItems } from "~/store/commit-items.server";
import { loadWritableState } from "~/store/edit-lock.server";
import {
  addItems,
  pinnedItem,
  planOnce,
  type PlannedItem,
  type WriteCheckpoint,
  type WriteJob,
} from "~/store/items.server";
import { metafieldWriter } from "~/store/metafield-writer.server";

/** Chosen products, or those that a text in Shopify's search syntax finds. */
export type Selection = { ids: string[] } | { search: string };

export type Assignment = Selection & {
  key: string;
  mode: "add" | "replace" | "remove";
  entries: Json[];
};

function without(entries: Json[], others: Json[]): Json[] {
  const ids = new Set(others.map(entryId));
  return entries.filter((entry) => !ids.has(entryId(entry)));
}

function itemFor(
  { id, metafields }: OwnerMetafields,
  { key, mode, entries }: Assignment,
  field: ReferenceField,
  syntax: Syntax,
  pins: Pins,
): PlannedItem[] {
  const stored = metafields.get(key);
  const item = { ownerId: id, key, before: stored ?? null };
  const held = pins.read(stored);
  const skipped = (message: string): PlannedItem[] => [{ ...item, after: stored ?? null, status: "skipped", message }];
  if (!held) return skipped("The field holds something that isn't a list of references.");
  const next = { add: [...held, ...without(entries, held)], replace: entries, remove: without(held, entries) }[mode];
  if (dequal(next.map(entryId), held.map(entryId))) return [];
  if (mode === "add" && !field.multiple && next.length > 1)
    return skipped("The field takes one reference, and has one.");
  return [pinnedItem(pins, { ...item, after: entriesValue(next, stored, syntax) })];
}

async function runAssignment(job: WriteJob<Assignment>): Promise<void> {
  const { admin, input } = job;
  await planOnce(job, async () => {
    const state = await loadWritableState(admin);
    const field = requireReferenceField(state.schema, "product", input.key);
    await job.remember({ labelsBefore: entryLabels(state) });
    const pins = new Pins(state);
    const entries = input.entries.map((entry) => pins.present(entry));
    const batches =
      "ids" in input
        ? [[...(await findOwnersById(admin, input.ids, () => [input.key])).values()]]
        : ownersInBulk(job, requireScope("product"), [splitKey(input.key)], input.search);
    for await (const owners of batches)
      await addItems(
        job,
        owners.flatMap((owner) => itemFor(owner, { ...input, entries }, field, state.schema.syntax, pins)),
      );
  });
  await commitItems(job, metafieldWriter);
}

export const ASSIGN_JOB: JobKind<Assignment, WriteCheckpoint> = {
  name: "assign",
  isExclusive: () => true,
  run: runAssignment,
};
