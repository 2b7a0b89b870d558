import type { z } from "zod";
import { Interrupted } from "~/model/base/interruptions";
import { entriesValue, readEntries } from "~/model/content/references";
import { aliasesOf, renameInSchema, withoutReusedNames, type Aliases } from "~/model/content/rename";
import { rewriteEntries, type Rewrite } from "~/model/content/rewrite";
import { entryLabels } from "~/model/content/targets";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { startJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import type { OwnerMetafields } from "~/platform/shopify/owner-queries.server";
import { scanReferences } from "~/projections/usage/scan.server";
import { commit } from "~/store/commit.server";
import { commitItems } from "~/store/commit-items.server";
import { loadWritableState } from "~/store/edit-lock.server";
import {
  addItems,
  isContentSaved,
  planOnce,
  type PlannedItem,
  type WriteCheckpoint,
  type WriteJob,
} from "~/store/items.server";
import { METAFIELD_WRITER } from "~/store/metafield-writer.server";
import type { Converted } from "../converted-changes.server";
import { deleteGlobal, type deleteDefinitionShape } from "../delete-definition.server";
import { deletionsOf, saveDefinition, type saveDefinitionShape } from "../save-definition.server";
import { saveValues, type saveValuesShape } from "../values.server";
import { dropFormerMetafield, moveToNewName, type Renaming } from "./move-values.server";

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

export function rewriteItems(
  { id: ownerId, metafields }: OwnerMetafields,
  change: DeferredChange,
  aliases: Aliases,
): PlannedItem[] {
  return [...metafields].flatMap(([key, before]) => {
    const entries = readEntries(before);
    if (!entries) return change.clearsMalformed ? { ownerId, key, before, after: null } : [];
    const rewritten = rewriteEntries(entries, change.rewrite, aliases);
    return rewritten === entries ? [] : { ownerId, key, before, after: entriesValue(rewritten, before, "native") };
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

/**
 * Reads every reference, saves the content, then rewrites the references. The content goes first because it is one
 * atomic write that may be refused; the slow read goes before it so that references lag for as short a time as possible.
 */
async function runChange(job: WriteJob<DeferredChange>): Promise<void> {
  const { admin, input } = job;
  const { rewrite, clearsMalformed, ...content } = input;
  await planOnce(job, async () => {
    const state = await loadWritableState(admin);
    const aliases = aliasesOf(
      input.renaming
        ? withoutReusedNames(renameInSchema(state.schema, input.renaming.from, input.renaming.to))
        : state.schema,
    );
    await job.remember({ labelsBefore: entryLabels(state) });
    await scanReferences(job, state, (owners) =>
      addItems(
        job,
        owners.flatMap((owner) => rewriteItems(owner, input, aliases)),
      ),
    );
  });
  if (Object.keys(content).length > 0 && !job.checkpoint.isCommitted) {
    await job.passPointOfNoReturn();
    await saveContent(job);
    await job.remember({ isCommitted: true });
  }
  await commitItems(job, METAFIELD_WRITER);
  if (input.renaming) await dropFormerMetafield(admin, input.renaming);
}

export const CHANGE_JOB: JobKind<DeferredChange, WriteCheckpoint> = {
  name: "change",
  isExclusive: true,
  mustFinish: isContentSaved,
  run: runChange,
};
