import { dequal } from "dequal";
import { requireReferenceField } from "~/features/references/reference-fields.server";
import { own, parseJson, type Json } from "~/model/base/json";
import { splitKey, type Syntax } from "~/model/base/metafield";
import { Pins } from "~/model/content/references/pins";
import { referenceId, referenceKeysIn, ruleOf, targetName } from "~/model/content/references/references";
import type { ReferenceField } from "~/model/content/definitions/schema";
import { labelsByReference } from "~/model/content/references/targets";
import { ownersInBulk } from "~/platform/jobs/bulk-steps.server";
import type { JobKind } from "~/platform/jobs/job.server";
import { findOwnersById, type OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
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
import { aliasesOf } from "~/model/content/values/rename";
import { parseReference } from "~/model/content/public/resolve";
import { referenceToken } from "~/model/content/references/rewrite-references";
import type { ShopState } from "~/model/content/shop/shop-state";
import { editedValue } from "~/model/content/rules/rules";

/** Chosen products, or those that a text in Shopify's search syntax finds. */
export type ProductSelection = { ids: string[] } | { search: string };

export type Assignment = ProductSelection & {
  key: string;
  mode: "add" | "replace" | "remove";
  entries: Json[];
};

/** Takes references off some products, in whichever of their reference fields. */
export interface Withdrawal {
  ids: string[];
  /** Every reference that names one of these goes. */
  names: string[];
  /** By `referenceToken`, what a reference gives way to. */
  replacements: Record<string, Json[]>;
}

function without(references: Json[], others: Json[]): Json[] {
  const ids = new Set(others.map(referenceId));
  return references.filter((reference) => !ids.has(referenceId(reference)));
}

function itemFor(
  { id, metafields }: OwnerMetafields,
  { key, mode, entries: references }: Assignment,
  field: ReferenceField,
  syntax: Syntax,
  pins: Pins,
): PlannedItem[] {
  const stored = metafields.get(key);
  const item = { ownerId: id, key, before: stored ?? null };
  const held = pins.read(stored);
  const skipped = (message: string): PlannedItem[] => [{ ...item, after: stored ?? null, status: "skipped", message }];
  if (!held) return skipped("The field holds something that isn't a list of references.");
  // What is added by hand is a pick, also where a rule has given it.
  const { picks = [], given = [] } = Object.groupBy(held, (reference) => (ruleOf(reference) ? "given" : "picks"));
  const added = [...picks, ...without(references, picks), ...(field.multiple ? without(given, references) : [])];
  const next = { add: added, replace: references, remove: without(held, references) }[mode];
  const meaning = (list: Json[]): unknown => list.map((reference) => [referenceId(reference), ruleOf(reference)]);
  if (dequal(meaning(next), meaning(held))) return [];
  if (mode === "add" && !field.multiple && next.length > 1)
    return skipped("The field takes one reference, and has one.");
  return [pinnedItem(pins, { ...item, after: editedValue(pins, field, next, stored, syntax) })];
}

async function planWithdrawal(
  job: WriteJob,
  state: ShopState,
  { ids, names, replacements }: Withdrawal,
): Promise<void> {
  const pins = new Pins(state);
  const aliases = aliasesOf(state.schema);
  const keys = referenceKeysIn(state.schema, "product");
  const replace = (stored: Json): Json[] => {
    const token = referenceToken(stored, aliases);
    const reference = parseReference(parseJson(token));
    return reference && names.includes(targetName(reference)) ? [] : (own(replacements, token) ?? [stored]);
  };
  const items = [...(await findOwnersById(job.admin, ids, () => keys)).values()].flatMap(({ id, metafields }) =>
    [...metafields].flatMap(([key, stored]) => {
      const held = pins.read(stored) ?? [];
      const next = held.flatMap(replace);
      const after = editedValue(
        pins,
        requireReferenceField(state.schema, "product", key),
        next,
        stored,
        state.schema.syntax,
      );
      return dequal(next, held) ? [] : pinnedItem(pins, { ownerId: id, key, before: stored, after });
    }),
  );
  await addItems(job, items);
}

async function runAssignment(job: WriteJob<Assignment | Withdrawal>): Promise<void> {
  const { admin, input } = job;
  await planOnce(job, async () => {
    const state = await loadWritableState(admin);
    await job.remember({ labelsBefore: labelsByReference(state) });
    if ("replacements" in input) return planWithdrawal(job, state, input);
    const field = requireReferenceField(state.schema, "product", input.key);
    const pins = new Pins(state);
    const references = input.entries.map((reference) => pins.present(reference));
    const batches =
      "ids" in input
        ? [[...(await findOwnersById(admin, input.ids, () => [input.key])).values()]]
        : ownersInBulk(job, requireScope("product"), [splitKey(input.key)], input.search);
    for await (const owners of batches)
      await addItems(
        job,
        owners.flatMap((owner) => itemFor(owner, { ...input, entries: references }, field, state.schema.syntax, pins)),
      );
  });
  await commitItems(job, metafieldWriter);
}

export const ASSIGN_JOB: JobKind<Assignment | Withdrawal, WriteCheckpoint> = {
  name: "assign",
  isExclusive: () => true,
  run: runAssignment,
};
