import { z } from "zod";
import { jsonShape } from "../definitions/schema-format";

// The edits that a schedule can hold, in the form in which they are stored. `edits/edit.ts` adds the other kinds.

/** A value, with what its field was like when it was written or read. `of` is a translation's. */
const cellShape = z.object({
  value: jsonShape,
  type: z.string(),
  private: z.boolean().optional(),
  of: z.string().optional(),
  /** In a whole row, the id of its field. */
  id: z.string().optional(),
});
export type Cell = z.infer<typeof cellShape>;

/** `after` is the id of the row before it. Its cells go by their fields' names, and empty ones are left out. */
const placedRowShape = z.object({ after: z.string().nullable(), cells: z.record(z.string(), cellShape) });
export type PlacedRow = z.infer<typeof placedRowShape>;

// Names are for people to read. An edit finds its place by the ids, and without one by the name that stands for it.
const inTable = { table: z.string(), tableId: z.string().optional() };
const inRow = { ...inTable, row: z.string() };

export const contentEditShape = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("cell"),
    ...inRow,
    field: z.string(),
    fieldId: z.string().optional(),
    locale: z.string().optional(),
    from: cellShape,
    to: cellShape,
    /** Nobody typed it: it takes away a translation of the text that a schedule covers. */
    isImplied: z.boolean().optional(),
  }),
  z.object({ kind: z.literal("row"), ...inRow, from: placedRowShape.nullable(), to: placedRowShape.nullable() }),
  z.object({ kind: z.literal("order"), ...inTable, from: z.array(z.string()), to: z.array(z.string()) }),
  z.object({
    kind: z.literal("rule"),
    rule: z.string(),
    ruleId: z.string().optional(),
    from: z.boolean(),
    to: z.boolean(),
  }),
]);

export type ContentEdit = z.infer<typeof contentEditShape>;
export type TableEdit = Exclude<ContentEdit, { kind: "rule" }>;
export type CellEdit = Extract<ContentEdit, { kind: "cell" }>;
export type RowEdit = Extract<ContentEdit, { kind: "row" }>;
export type SwitchEdit = Extract<ContentEdit, { kind: "rule" }>;

export const tableIdOf = ({ table, tableId }: TableEdit): string => tableId ?? table;
export const fieldIdOf = ({ field, fieldId }: CellEdit): string => fieldId ?? field;
/** The id of a cell's field, and otherwise of the table. */
export const partIdOf = (edit: TableEdit): string => (edit.kind === "cell" ? fieldIdOf(edit) : tableIdOf(edit));
export const ruleIdOf = ({ rule, ruleId }: SwitchEdit): string => ruleId ?? rule;

/** A row's cells, by the ids of their fields. */
export function cellsIn(row: PlacedRow | null): Map<string, Cell> {
  return new Map(Object.entries(row?.cells ?? {}).map(([name, { id = name, ...cell }]) => [id, cell]));
}

/** The ids of the fields whose values an edit holds. */
export function fieldIdsIn(edit: TableEdit): string[] {
  if (edit.kind === "row") return [...new Set([...cellsIn(edit.from).keys(), ...cellsIn(edit.to).keys()])];
  return edit.kind === "cell" ? [fieldIdOf(edit)] : [];
}

export function isImplied(edit: { kind: string; isImplied?: boolean }): boolean {
  return edit.isImplied === true;
}

export function localeOf(edit: { kind: string; locale?: string }): string | undefined {
  return edit.locale;
}

/** The same for all edits of one cell, row, order or rule. */
export function placeOf(edit: ContentEdit): string {
  if (edit.kind === "rule") return JSON.stringify([edit.kind, ruleIdOf(edit)]);
  if (edit.kind === "cell") return JSON.stringify([edit.kind, fieldIdOf(edit), edit.row, edit.locale]);
  return JSON.stringify([edit.kind, tableIdOf(edit), edit.kind === "row" && edit.row]);
}

/** Whether two edits are about the same place, or one is about a row that the other is in. */
export function isOverlap(a: ContentEdit, b: ContentEdit): boolean {
  if (a.kind === b.kind) return placeOf(a) === placeOf(b);
  return "row" in a && "row" in b && a.row === b.row && tableIdOf(a) === tableIdOf(b);
}

/** What an edit is after, apart from names and from what it replaces. */
export function intentOf(edit: ContentEdit): unknown {
  return [placeOf(edit), edit.kind === "row" && edit.to ? [edit.to.after, cellsIn(edit.to)] : edit.to];
}

/** `edit`, with each of its cells changed. */
export function mapCells<Edit extends ContentEdit>(edit: Edit, change: (cell: Cell, fieldId: string) => Cell): Edit {
  if (edit.kind === "cell")
    return { ...edit, from: change(edit.from, fieldIdOf(edit)), to: change(edit.to, fieldIdOf(edit)) };
  if (edit.kind !== "row") return edit;
  const changed = (row: PlacedRow | null): PlacedRow | null =>
    row && {
      ...row,
      cells: Object.fromEntries(Object.entries(row.cells).map(([name, cell]) => [name, change(cell, cell.id ?? name)])),
    };
  return { ...edit, from: changed(edit.from), to: changed(edit.to) };
}
