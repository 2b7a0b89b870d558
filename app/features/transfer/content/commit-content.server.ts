import { dequal } from "dequal";
import { contentChanges, valuesFrom } from "~/features/content/values.server";
import { InvalidInput } from "~/model/base/errors";
import { own } from "~/model/base/json";
import { MAX_METAFIELDS_PER_WRITE, type MetafieldChange } from "~/model/base/metafield";
import { isAlreadyStored } from "~/model/content/compare-content";
import { namesOf } from "~/model/content/schema";
import { decodeGlobal, schemaChanges, type ShopState } from "~/model/content/shop-state";
import type { Job } from "~/platform/jobs/job.server";
import { ShopifyRefused } from "~/platform/shopify/errors";
import { commit } from "~/store/commit.server";
import { findMissingDefinitions } from "~/store/definitions.server";
import {
  conflictOver,
  settlementOf,
  type Save,
  type SchemaEdit,
  type Settlement,
} from "../planning/content-plan.server";
import { errorAt } from "../planning/import-report.server";
import { withSchemaEdit } from "./schema-edit";

async function commitSchema({ admin }: Job, edit: SchemaEdit): Promise<void> {
  await commit(admin, async (state) => {
    const edited = withSchemaEdit(state, edit).state;
    const changes = dequal(edited.schema, state.schema) ? [] : schemaChanges(state, edited.schema);
    return { changes, definitions: { before: [], after: await findMissingDefinitions(admin, edited) } };
  });
}

/** Nothing where someone else has changed the global since it was settled. */
function changesFor(state: ShopState, { global, version, value }: Save): MetafieldChange[] | undefined {
  const tables = decodeGlobal(state, global);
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
  if (schema) await commitSchema(job, schema);
  const outcome: Settlement = { saves: [], conflicts: [...settled.conflicts] };
  const write = async (saves: Save[]): Promise<void> => {
    let outdated: Save[] = [];
    try {
      await commit(job.admin, (state) => {
        const changes = saves.map((save) => changesFor(state, save));
        outdated = saves.filter((_save, index) => !changes[index]);
        return { changes: changes.flatMap((own) => own ?? []) };
      });
    } catch (error) {
      if (!(error instanceof InvalidInput || error instanceof ShopifyRefused)) throw error;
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
  await settlementOf(job.items).keepOnly(outcome);
  return outcome;
}
