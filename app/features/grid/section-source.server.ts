import { editorPath } from "~/features/content/components/language-switch";
import { requireRenamedGlobal } from "~/features/content/values.server";
import { KEY, keyCell } from "~/features/transfer/content/find-rows";
import { previewContent } from "~/features/transfer/content/preview-content.server";
import type { Cell } from "~/features/transfer/files/sheet";
import { readRows } from "~/features/transfer/content/section-sheet.server";
import { CellCodec, conflictIn } from "~/features/transfer/planning/cell-codec.server";
import type { KeptRow } from "~/features/transfer/planning/dataset";
import { errorAt } from "~/features/transfer/planning/import-report.server";
import { ownColumnsOf } from "~/features/transfer/values/own-columns.server";
import { NotFound } from "~/model/base/errors";
import { own } from "~/model/base/json";
import type { ImportError } from "~/model/base/transfer";
import { ONLY_ROW } from "~/model/content/edits/global-values";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { tableIdOf, type TableEdit } from "~/model/content/values/content-edit";
import { rowId, rowTitle, type Row } from "~/model/content/values/tables";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { SECTION, type GridCell } from "./grid";
import {
  gridCell,
  scheduleNote,
  sheetCells,
  sourceColumn,
  type EditedRow,
  type GridSource,
  type SourceColumn,
} from "./source.server";

/** One cell as the only row of a table, which is how its input edits it. */
function alone(row: Row | undefined, { key }: SourceColumn): Row[] {
  return [{ key: ONLY_ROW, keyless: true, values: { [key]: own(row?.values, key) ?? null } }];
}

export function sectionSource(admin: Admin, state: ShopState, name: string): GridSource {
  const section = requireRenamedGlobal(state, name);
  const [decoded] = decodeGlobal(state, section);
  if (!decoded?.table.hasRowKeys) throw new NotFound(`${section.label} has no rows to show in a grid.`);
  const fields = decoded.table.fields.map((field) => ({ ...field, repeatable: false, scope: SECTION, appliesTo: [] }));
  const columns = ownColumnsOf(fields).map((column) => sourceColumn(SECTION, "Fields", column));
  const cellAt = (codec: CellCodec, row: Row | undefined, column: SourceColumn | undefined): GridCell | null => {
    if (!column?.own) return null;
    const isAbout = (edit: TableEdit): boolean =>
      edit.kind !== "order" &&
      edit.row === (row && rowId(row)) &&
      tableIdOf(edit) === decoded.table.id &&
      (edit.kind === "row" || edit.field === column.key);
    return { ...gridCell(codec, column.own, alone(row, column)), ...scheduleNote(state, isAbout) };
  };
  const positions = new Map(decoded.rows.map((row, index) => [rowId(row), index]));

  /** As a row of the section's sheet, or why it can't be one. */
  const sheetRow = (
    codec: CellCodec,
    { owner, isNew }: EditedRow,
    number: number,
    cells: Cell[],
  ): KeptRow | ImportError[] => {
    const index = positions.get(owner) ?? -1;
    const row = decoded.rows[index];
    if (!row && !isNew) return [errorAt(number, null, { message: "This row has been deleted." })];
    const conflicts = columns.flatMap((column, at) => {
      const conflict = row && conflictIn(cells[at], cellAt(codec, row, column)?.text ?? "");
      return conflict ? errorAt(number, column.key, conflict) : [];
    });
    return conflicts.length > 0 ? conflicts : { number, cells: [row ? keyCell(row, index) : owner, ...cells] };
  };

  return {
    ...{ state, columns },
    title: `Edit ${section.label}`,
    noun: ["row", "rows"],
    back: { content: section.label, url: editorPath(section.name) },
    readRows: ({ columns: ids }) =>
      CellCodec.run(admin, {}, (codec) => {
        const chosen = ids.map((id) => columns.find((column) => column.id === id));
        const rows = decoded.rows.map((row, index) => ({
          id: rowId(row),
          title: `${index + 1}. ${rowTitle(decoded.table, row)}`,
          owners: { [SECTION]: rowId(row) },
          cells: chosen.map((column) => cellAt(codec, row, column)),
        }));
        return { rows, next: null };
      }),
    readCell: (column, id) =>
      Promise.resolve({ rows: alone(decoded.rows[positions.get(id) ?? -1], column), references: [] }),
    async plan(job, report, edited) {
      const given = edited.map((row, index) => ({
        row,
        number: index + 1,
        cells: sheetCells(report, columns, row, index + 1),
      }));
      const drafts = await CellCodec.run(admin, report.spelling, (codec) => {
        const read = given.flatMap(({ row, number, cells }) => (cells ? [sheetRow(codec, row, number, cells)] : []));
        const kept = read.flatMap((row) => (Array.isArray(row) ? [] : row));
        const { tables, errors } = readRows(
          codec,
          decoded,
          { columns: [KEY, ...columns.map(({ key }) => key)], mode: "merge" },
          kept,
        );
        return { tables, errors: [...read.filter((row) => Array.isArray(row)).flat(), ...errors] };
      });
      await previewContent(job, report, state, drafts);
    },
  };
}
