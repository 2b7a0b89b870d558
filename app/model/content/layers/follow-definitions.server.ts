import { findById, idOf } from "../definitions/ids";
import { isPrivateIn, type FieldDefinition, type GlobalDefinition } from "../definitions/schema";
import { DELETED } from "../edits/definition-lists";
import { ONLY_ROW } from "../edits/global-values";
import { withSchedules } from "../edits/store-edits.server";
import { schedulesOf } from "../schedules/schedules";
import { decodeGlobal, type ShopState } from "../shop/shop-state";
import { isLabelRow } from "../translations/translatable-texts";
import {
  fieldIdOf,
  mapCells,
  ruleIdOf,
  tableIdOf,
  type CellEdit,
  type ContentEdit,
  type PlacedRow,
} from "../values/content-edit";
import { rowId, tablesOf, type Table } from "../values/tables";

// What a change of definitions does to the schedules that wait in the shop.

interface Column {
  global: GlobalDefinition;
  table: Table;
  field: FieldDefinition;
}

export function columnsOf({ schema }: ShopState): Map<string, Column> {
  const columns = schema.globals.flatMap((global) =>
    tablesOf(global).flatMap((table) => table.fields.map((field) => ({ global, table, field }))),
  );
  return new Map(columns.map((column) => [idOf(column.field), column]));
}

function firstRowIn(state: ShopState, { global, table }: Column): string | undefined {
  const [first] = decodeGlobal(state, global).find((decoded) => decoded.table.id === table.id)?.rows ?? [];
  return table.repeatable ? first && rowId(first) : ONLY_ROW;
}

/** Gives what brings an edit up to date. Its names are only for those who read the schedule's metafield. */
function follower(before: ShopState, after: ShopState): (edit: ContentEdit) => ContentEdit {
  const [olds, news] = [columnsOf(before), columnsOf(after)];
  const tables = new Map([...news.values()].map(({ table }) => [table.id, table]));
  const nameOr = (name: string, current: string | undefined): string => current ?? DELETED + name.replace(DELETED, "");

  const followCell = (edit: CellEdit): CellEdit => {
    const fieldId = fieldIdOf(edit);
    const [old, next] = [olds.get(fieldId), news.get(fieldId)];
    const section = findById(after.schema.globals, fieldId);
    const { id: tableId = tableIdOf(edit), name } = next?.table ?? tables.get(tableIdOf(edit)) ?? {};
    // A value that becomes a list is its first item, and the reverse.
    const isReshaped = old && next && old.table.repeatable !== next.table.repeatable && !isLabelRow(edit.row);
    const row = isReshaped && edit.row === firstRowIn(before, old) ? (firstRowIn(after, next) ?? edit.row) : edit.row;
    const field = nameOr(edit.field, (next?.field ?? section)?.name);
    return { ...edit, table: nameOr(edit.table, name), tableId, row, field, fieldId };
  };
  const followRow = (row: PlacedRow | null): PlacedRow | null => {
    const cells = Object.entries(row?.cells ?? {}).map(([name, { id = name, ...cell }]) => [
      nameOr(name, news.get(id)?.field.name),
      { ...cell, id },
    ]);
    return row && { ...row, cells: Object.fromEntries(cells) as PlacedRow["cells"] };
  };
  const renamed = (edit: ContentEdit): ContentEdit => {
    if (edit.kind === "rule") return { ...edit, ruleId: ruleIdOf(edit) };
    if (edit.kind === "cell") return followCell(edit);
    const named = { table: nameOr(edit.table, tables.get(tableIdOf(edit))?.name), tableId: tableIdOf(edit) };
    return edit.kind === "order"
      ? { ...edit, ...named }
      : { ...edit, ...named, from: followRow(edit.from), to: followRow(edit.to) };
  };
  // The question before a field turns public shows its scheduled values too, and one that turns private takes them along.
  return (edit) =>
    mapCells(renamed(edit), (given, fieldId) => {
      const [was, is] = [olds, news]
        .map((columns) => columns.get(fieldId))
        .map((at) => at && isPrivateIn(at.global, at.field));
      const { private: wasPrivate, ...cell } = given;
      return was === undefined || is === undefined || was === is ? given : { ...cell, ...(is && { private: true }) };
    });
}

export function followingDefinitions(before: ShopState, after: ShopState): ShopState {
  const schedules = schedulesOf(after);
  if (before.schema === after.schema || schedules.length === 0) return after;
  const follow = follower(before, after);
  return withSchedules(
    after,
    schedules.map((schedule) => ({ ...schedule, edits: schedule.edits.map(follow) })),
  );
}
