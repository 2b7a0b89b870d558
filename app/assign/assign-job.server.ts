import { dequal } from "dequal";
import { loadWritableState } from "~/globals/edit-shop.server";
import { ownersInBulk } from "~/jobs/bulk-steps.server";
import { addItems, planOnce, type PlannedItem } from "~/jobs/items.server";
import type { Job } from "~/jobs/run-job.server";
import { writeItems } from "~/jobs/write-items.server";
import type { Json } from "~/model/json";
import { splitKey, type Syntax } from "~/model/metafield";
import { entriesValue, entryId, readEntries } from "~/model/references";
import type { ReferenceField } from "~/model/schema";
import { requireReferenceField } from "~/references/reference-fields.server";
import { entryLabels } from "~/references/targets";
import type { OwnerMetafields } from "~/shopify/owner-queries.server";
import { requireScope } from "~/shopify/scopes.server";

export interface Assignment {
  key: string;
  mode: "add" | "replace" | "remove";
  entries: Json[];
  /** In Shopify's search syntax. */
  search: string;
}

function without(entries: Json[], others: Json[]): Json[] {
  const ids = new Set(others.map(entryId));
  return entries.filter((entry) => !ids.has(entryId(entry)));
}

function itemFor(
  { id, metafields }: OwnerMetafields,
  { key, mode, entries }: Assignment,
  field: ReferenceField,
  syntax: Syntax,
): PlannedItem[] {
  const stored = metafields.get(key);
  const [item, held] = [{ ownerId: id, key, before: stored ?? null }, readEntries(stored)];
  const skipped = (message: string): PlannedItem[] => [{ ...item, after: stored ?? null, status: "skipped", message }];
  if (!held) return skipped("The field holds something that isn't a list of references.");
  const next = { add: [...held, ...without(entries, held)], replace: entries, remove: without(held, entries) }[mode];
  if (dequal(next.map(entryId), held.map(entryId))) return [];
  if (mode === "add" && !field.multiple && next.length > 1)
    return skipped("The field takes one reference, and has one.");
  return [{ ...item, after: entriesValue(next, stored, syntax) }];
}

export async function runAssignment(job: Job<Assignment>): Promise<void> {
  const { admin, input } = job;
  await planOnce(job, async () => {
    const state = await loadWritableState(admin);
    const field = requireReferenceField(state.schema, "product", input.key);
    await job.remember({ labelsBefore: entryLabels(state) });
    for await (const owners of ownersInBulk(job, requireScope("product"), [splitKey(input.key)], input.search))
      await addItems(
        job,
        owners.flatMap((owner) => itemFor(owner, input, field, state.schema.syntax)),
      );
  });
  await writeItems(job);
}
