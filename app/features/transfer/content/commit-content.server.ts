import { dequal } from "dequal";
import { contentChanges, requireGlobal, valuesFrom } from "~/features/content/values.server";
import { InvalidInput, Refusal } from "~/model/base/errors";
import { own } from "~/model/base/json";
import { MAX_METAFIELDS_PER_WRITE, type MetafieldChange } from "~/model/base/metafield";
import { isAlreadyStored } from "~/model/content/codec/compare-content";
import { namesOf, partsOf, withoutRequired, type GlobalDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, schemaChanges, type ShopState } from "~/model/content/shop/shop-state";
import type { Job } from "~/platform/jobs/job.server";
import { ShopifyRefused } from "~/platform/shopify/client/errors";
import { commit } from "~/store/commit.server";
import { findMissingDefinitions } from "~/store/definitions.server";
import {
  conflictOver,
  settlementOf,
  type Redefinition,
  type Save,
  type SchemaEdit,
  type Settlement,
} from "../planning/content-plan.server";
import { errorAt } from "../planning/import-report.server";
import { withSchemaEdit } from "./schema-edit";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { exposures } from "~/store/review.server";

async function commitSchema({ admin }: Job, edit: SchemaEdit): Promise<void> {
  await commit(admin, async (state) => {
    const edited = withSchemaEdit(state, edit).state;
    const changes = dequal(edited.schema, state.schema) ? [] : schemaChanges(state, edited.schema);
    return { changes, definitions: { before: [], after: await findMissingDefinitions(admin, edited) } };
  });
}

function withoutPublishing(edit: SchemaEdit): SchemaEdit {
  const globals = edit.globals.map(({ before, after }) => {
    const close = <Part extends GlobalDefinition>(part: Part): Part =>
      before && partsOf(before).some((old) => old.name === part.name && old.private)
        ? { ...part, private: true }
        : part;
    return { before, after: close(after.kind === "section" ? { ...after, fields: after.fields.map(close) } : after) };
  });
  return { ...edit, globals };
}

/** Nothing where someone else has changed the global since it was settled. */
function changesFor(
  state: ShopState,
  { global, version, value }: Save,
  isUndo: boolean,
): MetafieldChange[] | undefined {
  const tables = decodeGlobal(state, isUndo ? withoutRequired(global) : global);
  if (valuesFrom(tables).version === version) return contentChanges(tables, value);
  return tables.every((stored) => isAlreadyStored(stored, own(value, stored.table.name) ?? stored.rows))
    ? []
    : undefined;
}

/** As many globals in each as one atomic write takes. */
function inWrites(saves: Save[]): Save[][] {
  const writes: Save[][] = [];
  for (const save of saves) {
    const last = writes.at(-1) ?? [];
    const size = [...last, save].flatMap(({ global }) => namesOf(global)).length;
    if (last.length > 0 && size <= MAX_METAFIELDS_PER_WRITE) last.push(save);
    else writes.push([save]);
  }
  return writes;
}

/** Safe to repeat. Keeps and gives the settlement without the saves that couldn't be made. */
export async function commitContent(
  job: Job,
  schema: SchemaEdit | undefined,
  settled: Settlement,
): Promise<Settlement> {
  // Shoppers must not see, even for a moment, the private values that the import is about to replace.
  const closed = schema && withoutPublishing(schema);
  if (closed) await commitSchema(job, closed);
  const outcome: Settlement = { saves: [], conflicts: [...settled.conflicts] };
  const write = async (saves: Save[]): Promise<void> => {
    let outdated: Save[] = [];
    try {
      await commit(job.admin, async (state) => {
        const changes = await withRendering(job.admin.shop, () =>
          saves.map((save) => changesFor(state, save, job.admin.reverses !== undefined)),
        );
        outdated = saves.filter((_save, index) => !changes[index]);
        const alsoDoes = saves.flatMap(({ global, storedUnder }, index) =>
          storedUnder ? exposures(storedUnder, requireGlobal(state, global.name), changes[index] ?? []) : [],
        );
        return { changes: changes.flatMap((own) => own ?? []), alsoDoes };
      });
    } catch (error) {
      if (!(error instanceof InvalidInput || error instanceof ShopifyRefused || error instanceof Refusal)) throw error;
      if (saves.length > 1) for (const save of saves) await write([save]);
      else
        outcome.conflicts.push(errorAt(null, null, { message: `${saves[0]?.global.label ?? ""}: ${error.message}` }));
      return;
    }
    outcome.saves.push(...saves.filter((save) => !outdated.includes(save)));
    outcome.conflicts.push(...outdated.map(({ global }) => conflictOver(global.label)));
  };
  for (const saves of inWrites(settled.saves)) {
    await job.report("Saving content", outcome.saves.length, settled.saves.length);
    await write(saves);
  }
  if (schema && closed) {
    const globals = schema.globals.map(({ after }, index) => ({ before: closed.globals[index]?.after, after }));
    const isWritten = ({ after }: Redefinition<GlobalDefinition>): boolean =>
      [settled, outcome]
        .map(({ saves }) => saves.some(({ global }) => global.name === after.name))
        .reduce((planned, saved) => planned === saved);
    const opening = globals.filter((change) => !dequal(change.before, change.after) && isWritten(change));
    if (opening.length > 0) await commitSchema(job, { ...schema, globals: opening, referenceFields: [] });
  }
  await settlementOf(job.items).keepOnly(outcome);
  return outcome;
}
