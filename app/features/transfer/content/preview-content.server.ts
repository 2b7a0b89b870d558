import { deletedAmong, tokensOf } from "~/features/content/changes/row-changes.server";
import { rowMoves } from "~/features/content/changes/row-moves";
import { InvalidInput } from "~/model/base/errors";
import { isAlreadyStored } from "~/model/content/codec/compare-content";
import { contentChanges } from "~/model/content/codec/content-changes.server";
import type { DecodedTable } from "~/model/content/codec/decode";
import type { FieldDefinition, GlobalDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import type { Row, Table } from "~/model/content/values/tables";
import type { Job } from "~/platform/jobs/job.server";
import { giveWay } from "~/platform/runtime/give-way.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { freshIndex } from "~/projections/usage/index-status.server";
import { describeUsers, type UsageIndex } from "~/projections/usage/usage-queries.server";
import { keepWork, withContent, type PlannedContent } from "../planning/content-plan.server";
import type { ImportInput } from "../planning/dataset";
import { errorAt, type ImportReport } from "../planning/import-report.server";
import { listChanges } from "./list-changes";
import type { TableDrafts } from "./read-tables.server";

export function tableFault({ label, hasRowKeys }: Table, field: FieldDefinition | undefined, reason: string): string {
  return `${label} can't be saved like this${field && hasRowKeys ? `, because of ${field.label}` : ""}. ${reason}`;
}

/** Why Shopify couldn't take a table, such as its size. */
async function faultIn(shop: string, decoded: DecodedTable, rows: Row[]): Promise<string | undefined> {
  try {
    await withRendering(shop, () => contentChanges([decoded], { [decoded.table.name]: rows }));
    return undefined;
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    const [[path, message] = ["", ""]] = Object.entries(error.errors);
    const field = decoded.table.fields.find(({ name }) => name === path.split("/")[0]);
    return tableFault(decoded.table, field, message);
  }
}

/** By position, who points at each of the rows that would be deleted. */
async function usersOfDeleted(
  job: Job,
  index: () => Promise<UsageIndex>,
  decoded: DecodedTable,
  rows: Row[],
): Promise<Map<number, string>> {
  const users = new Map<number, string>();
  for (const move of deletedAmong(rowMoves([decoded], { [decoded.table.name]: rows }))) {
    if ((await index()).isUsed(tokensOf([move])))
      users.set(move.from, await describeUsers(job.admin, await index(), tokensOf([move])));
  }
  return users;
}

/** Reports what the drafts change, and gives that. */
export async function planContent(
  job: Job<ImportInput>,
  report: ImportReport,
  state: ShopState,
  { tables, errors }: TableDrafts,
): Promise<PlannedContent[]> {
  for (const error of errors) report.refuse(error);
  let loaded: Promise<UsageIndex> | undefined;
  const index = (): Promise<UsageIndex> => (loaded ??= freshIndex(job).then((fresh) => fresh.withRules(state.schema)));

  const previewTable = async (global: GlobalDefinition, decoded: DecodedTable): Promise<PlannedContent[]> => {
    const { name, label } = decoded.table;
    const draft = tables.get(name);
    if (!draft || isAlreadyStored(decoded, draft.rows)) return [];
    const users = await usersOfDeleted(job, index, decoded, draft.rows);
    const kept = job.input.inUse === "keep" ? [...users] : [];
    const rows = kept.reduce(
      (list, [from]) => list.toSpliced(from, 0, ...decoded.rows.slice(from, from + 1)),
      draft.rows,
    );
    const fault = await faultIn(job.admin.shop, decoded, rows);
    if (fault) {
      for (const row of draft.numbers.length > 0 ? draft.numbers : [null])
        report.refuse(errorAt(row, null, { message: fault }));
      return [];
    }
    for (const { from, label: row } of rowMoves([decoded], {}).filter((move) =>
      kept.some(([from]) => from === move.from),
    )) {
      const message = `${row} is used by ${users.get(from) ?? ""}, so it stays in ${label}. To delete it with its references, set in_use=remove.`;
      report.refuse({ code: "in_use", message, row: null, column: null });
    }
    const changes = listChanges(decoded, rows, (from) =>
      users.has(from) ? `Used by ${users.get(from) ?? ""}` : undefined,
    );
    for (const change of changes) await report.add(change);
    return changes.length > 0 ? [{ global, after: { [name]: rows } }] : [];
  };

  const edits: PlannedContent[] = [];
  for (const global of state.schema.globals) {
    await giveWay();
    const parts: PlannedContent[] = [];
    for (const decoded of decodeGlobal(state, global)) parts.push(...(await previewTable(global, decoded)));
    if (parts.length > 0)
      edits.push({ global, after: Object.fromEntries(parts.flatMap(({ after }) => Object.entries(after))) });
  }
  return edits;
}

/** Reports what a sheet's drafts change, and keeps that as the job's work. */
export async function previewContent(
  job: Job<ImportInput>,
  report: ImportReport,
  state: ShopState,
  drafts: TableDrafts,
): Promise<void> {
  const planned = await planContent(job, report, state, drafts);
  await keepWork(job, report, state, await withContent(job.admin.shop, state, planned));
}
