import { dequal } from "dequal";
import type { z } from "zod";
import { Conflict, InvalidInput } from "~/model/base/errors";
import { Interrupted } from "~/model/base/interruptions";
import { Pins } from "~/model/content/references/pins";
import { referencesValue, exceptionsIn, readReferences } from "~/model/content/references/references";
import { aliasesOf, renameInSchema, withoutReusedNames, type Aliases } from "~/model/content/values/rename";
import { rewriteReferences, rewriteExceptions, type Rewrite } from "~/model/content/references/rewrite-references";
import { deletionsOf, schemaChanges, type ShopState } from "~/model/content/shop/shop-state";
import { labelsByReference } from "~/model/content/references/targets";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { startJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import type { OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { commitAndMend, pinReferences } from "~/projections/usage/positions.server";
import { scanReferences } from "~/projections/usage/scan.server";
import { commit } from "~/store/commit.server";
import { loadWritableState } from "~/store/edit-lock.server";
import {
  addItems,
  isContentSaved,
  planOnce,
  type PlannedItem,
  type WriteCheckpoint,
  type WriteJob,
} from "~/store/items.server";
import type { Converted } from "../converted-changes.server";
import { deleteGlobal, type deleteDefinitionShape } from "../delete-definition.server";
import { saveDefinition, type saveDefinitionShape } from "../save-definition.server";
import { saveValues, type saveValuesShape } from "../values.server";
import { dropFormerMetafield, moveToNewName, type Renaming } from "./move-values.server";
import type { MetafieldChange } from "~/model/base/metafield";
import { rulesOf } from "~/model/content/rules/rules";
import { loadKnownState } from "~/store/known-state.server";

/** Each part is safe to repeat. */
export interface DeferredChange {
  values?: z.infer<typeof saveValuesShape>;
  definition?: z.infer<typeof saveDefinitionShape> & { converted?: Converted };
  deletion?: z.infer<typeof deleteDefinitionShape>;
  renaming?: Renaming;
  rewrite: Rewrite;
  clearsMalformed?: boolean;
}

/** Hands a change to a job. The request is then repeated, and finds it made. */
export async function deferChange(admin: Admin, title: string, change: DeferredChange): Promise<never> {
  throw new Interrupted({ status: "started", job: await startJob(admin, CHANGE_JOB, title, change) });
}

/** `pins` are of the shop before the change, in which references by position alone still mean their rows. */
export function rewriteItems(
  { id: ownerId, metafields }: OwnerMetafields,
  change: Pick<DeferredChange, "rewrite" | "clearsMalformed">,
  pins: Pins,
  aliases: Aliases,
): PlannedItem[] {
  return [...metafields].flatMap(([key, stored]): PlannedItem[] => {
    const before = pins.pinStored(stored) ?? stored;
    const references = readReferences(before);
    if (!references) return change.clearsMalformed ? [{ ownerId, key, before: stored, after: null }] : [];
    const rewritten = rewriteReferences(references, change.rewrite, aliases);
    const earlier = exceptionsIn(before.value);
    const exceptions = rewriteExceptions(earlier, change.rewrite, aliases);
    if (rewritten === references && dequal(exceptions, earlier)) return [];
    return [{ ownerId, key, before, after: referencesValue(rewritten, before, "native", exceptions) }];
  });
}

async function saveContent({ admin, input, attempts }: Job<DeferredChange>): Promise<void> {
  const { values, definition, deletion, renaming, rewrite } = input;
  if (values) await saveValues(admin, values);
  if (definition) await saveDefinition(admin, definition, { converted: definition.converted });
  if (deletion) await deleteGlobal(admin, deletion);
  if (renaming) await moveToNewName(admin, renaming);
  // An earlier run may have stopped between saving the definitions and deleting the values that went with them.
  if (attempts > 0 && !deletion?.keepsValues)
    await commit(admin, (state) => ({ changes: deletionsOf(state, Object.keys(rewrite.names)) }));
}

export async function rewriteRules(admin: Admin, rewrite: Rewrite): Promise<void> {
  const rewritten = (state: ShopState): MetafieldChange[] => {
    const pins = new Pins(state);
    const rules = rulesOf(state.schema).map((rule) => {
      const references = rewriteReferences(rule.entries, rewrite, aliasesOf(state.schema));
      return references === rule.entries
        ? rule
        : { ...rule, entries: references.map((reference) => pins.pin(reference)) };
    });
    return dequal(rules, rulesOf(state.schema)) ? [] : schemaChanges(state, { ...state.schema, rules });
  };
  const known = await loadKnownState(admin.shop);
  if (known && rewritten(known).length > 0) await commit(admin, (state) => ({ changes: rewritten(state) }));
}

/** Pins every reference, saves the content, then rewrites the references. Those that it hasn't reached show their row or nothing. */
async function runChange(job: WriteJob<DeferredChange>): Promise<void> {
  const { admin, input } = job;
  const { rewrite, clearsMalformed, ...content } = input;
  const savesContent = Object.keys(content).length > 0;
  await planOnce(job, async () => {
    const state = await loadWritableState(admin);
    const pins = new Pins(state);
    const { renaming } = input;
    const aliases = aliasesOf(
      renaming ? withoutReusedNames(renameInSchema(state.schema, renaming.from, renaming.to)) : state.schema,
    );
    await job.remember({ labelsBefore: labelsByReference(state) });
    const plan = (owners: OwnerMetafields[]): Promise<void> =>
      addItems(
        job,
        owners.flatMap((owner) => rewriteItems(owner, input, pins, aliases)),
      );
    await (savesContent && !renaming ? pinReferences(job, plan) : scanReferences(job, state, plan));
  });
  if (savesContent && !job.checkpoint.isCommitted) {
    await job.passPointOfNoReturn();
    await saveContent(job).catch(async (error: unknown) => {
      // Nothing was saved, so another try must read the references again.
      if (error instanceof InvalidInput || error instanceof Conflict) await job.remember({ isPlanned: false });
      throw error;
    });
    await job.remember({ isCommitted: true });
  }
  await rewriteRules(admin, rewrite);
  await commitAndMend(job);
  if (input.renaming) await dropFormerMetafield(admin, input.renaming);
}

export const CHANGE_JOB: JobKind<DeferredChange, WriteCheckpoint> = {
  name: "change",
  // Rows that only move need no lock: their references are pinned.
  isExclusive: ({ values, definition, rewrite }) =>
    !values || definition !== undefined || Object.keys(rewrite.entries).length > 0,
  mustFinish: isContentSaved,
  run: runChange,
};
