import { languageName } from "~/model/base/language-name";
import { shorten, type Difference } from "~/model/base/differences";
import { findById, idOf } from "../definitions/ids";
import { blankField, type GlobalDefinition, type Schema } from "../definitions/schema";
import { decodeGlobal, type ShopState } from "../shop/shop-state";
import { isLabelRow } from "../translations/translatable-texts";
import {
  cellsIn,
  fieldIdOf,
  partIdOf,
  ruleIdOf,
  type Cell,
  type ContentEdit,
  type PlacedRow,
  type SwitchEdit,
  type TableEdit,
} from "../values/content-edit";
import { rowId, rowTitle, subjectOf, summarizeCell, tablesOf, type Row, type Table } from "../values/tables";
import { DELETED } from "./definition-lists";
import { isImageEdit, type ShopEdit } from "./edit";
import { describeImageEdit } from "./image-edits";
import { describeObstacle, type Left } from "./outcome";

export type Described = Omit<Difference, "id">;

interface FoundTable {
  table: Table;
  rows: Map<string, { row: Row; index: number }>;
}

/** The global that an edit is in, if it is still there. */
export function globalOfEdit({ globals }: Pick<Schema, "globals">, edit: TableEdit): GlobalDefinition | undefined {
  const id = partIdOf(edit);
  return globals.find((global) => idOf(global) === id || (global.kind === "section" && findById(global.fields, id)));
}

/** The name of the rule that an edit switches. A deleted one's is marked, since a new rule may have taken it. */
export function ruleNameOf({ rules }: Schema, edit: SwitchEdit): string {
  return findById(rules, ruleIdOf(edit))?.name ?? DELETED + edit.rule;
}

function describeTableEdit(edit: TableEdit, found: FoundTable[]): Described {
  const plain = (name: string): string => name.replace(DELETED, "");
  const table = found[0]?.table;
  const label = table?.label ?? plain(edit.table);
  const fieldOf = (id: string): ReturnType<typeof blankField> | undefined =>
    found.map((each) => findById(each.table.fields, id)).find(Boolean);
  const textOf = (id: string, { value, type }: Cell): string =>
    summarizeCell({ ...(fieldOf(id) ?? blankField()), type }, value);
  const place = (id: string): (FoundTable & { row: Row; index: number }) | undefined =>
    found.flatMap((each) =>
      each.rows.has(id) ? { ...each, ...(each.rows.get(id) as { row: Row; index: number }) } : [],
    )[0];

  if (edit.kind === "order") {
    const titleOf = (at: ReturnType<typeof place>): string => (at ? rowTitle(at.table, at.row) : "");
    const listed = (ids: string[]): string => ids.flatMap((id) => titleOf(place(id)) || []).join(", ");
    return { label: `${label} · Order`, before: listed(edit.from), after: listed(edit.to) };
  }
  if (edit.kind === "row") {
    const whole = (row: PlacedRow | null): string =>
      [...cellsIn(row)].map(([id, cell]) => textOf(id, cell)).join(" · ");
    const cells = cellsIn(edit.to ?? edit.from);
    const values = Object.fromEntries(
      table?.fields.map((field) => [field.name, cells.get(idOf(field))?.value ?? null]) ?? [],
    );
    const title = table?.hasRowKeys && rowTitle(table, { key: edit.row, values });
    const fate = `${edit.to ? "New" : "Deleted"} ${table?.hasRowKeys === false ? "item" : "row"}`;
    return {
      label: `${label} · ${fate}${title ? ` “${title}”` : ""}`,
      before: whole(edit.from),
      after: whole(edit.to),
    };
  }
  const at = place(edit.row);
  const subject = at ? subjectOf(at.table, at.row, at.index) : label;
  const column = fieldOf(fieldIdOf(edit))?.label ?? plain(edit.field);
  return {
    label:
      (isLabelRow(edit.row) ? `${label} · Label` : table?.hasRowKeys ? `${subject} · ${column}` : subject) +
      (edit.locale ? ` (${languageName(edit.locale)})` : ""),
    before: textOf(fieldIdOf(edit), edit.from),
    after: textOf(fieldIdOf(edit), edit.to),
  };
}

/** Gives what spells edits out for a merchant, in the words of the first of `states` that has their place. */
export function editDescriber(...states: ShopState[]): (edit: ContentEdit) => Described {
  const tables = new Map<string, FoundTable[]>();
  const find = (edit: TableEdit): FoundTable[] =>
    states.flatMap((state) => {
      const global = globalOfEdit(state.schema, edit);
      const all = global ? tablesOf(global) : [];
      const id = partIdOf(edit);
      const wanted = all.find((table) => table.id === id || findById(table.fields, id));
      if (global && !wanted && all[0]) return { table: { ...all[0], label: global.label }, rows: new Map() };
      const decoded = global && decodeGlobal(state, global).find(({ table }) => table.id === wanted?.id);
      return decoded
        ? { table: decoded.table, rows: new Map(decoded.rows.map((row, index) => [rowId(row), { row, index }])) }
        : [];
    });
  return (edit) => {
    if (edit.kind === "rule") {
      const rule = states.map(({ schema }) => findById(schema.rules, ruleIdOf(edit))).find(Boolean);
      const label = `Rule “${rule?.label ?? edit.rule}”`;
      return { label, before: edit.from ? "On" : "Off", after: edit.to ? "On" : "Off" };
    }
    const key = partIdOf(edit);
    if (!tables.has(key)) tables.set(key, find(edit));
    const { label, before, after } = describeTableEdit(edit, tables.get(key) ?? []);
    return { label, before: shorten(before), after: shorten(after) };
  };
}

/** What an edit of any kind is about, such as "FAQ · Returns · Answer" or "The rule “Vegan”". */
export function subjectFinder(...states: ShopState[]): (edit: ShopEdit) => string {
  const describe = editDescriber(...states);
  return (edit) => {
    if (edit.kind === "syntax") return "The theme syntax";
    if (isImageEdit(edit)) return describeImageEdit(edit).label;
    if (edit.kind === "list") return `The order of the ${LIST_NAMES[edit.of]}`;
    if (edit.kind !== "definition") return describe(edit).label;
    const { label = "" } = (edit.from ?? edit.to)?.value ?? {};
    if (edit.of === "rule" || edit.of === "schedule") return `The ${edit.of} “${label}”`;
    if (edit.of === "referenceField") return `The place where “${label}” can be added`;
    return edit.from && edit.to ? `The definition of ${label}` : label;
  };
}

const LIST_NAMES = {
  global: "global content",
  field: "fields",
  referenceField: "reference fields",
  rule: "rules",
  schedule: "schedules",
};

/** A sentence for each thing that was left, without its full stop. */
export function describeLeft(left: Left[], ...states: ShopState[]): string[] {
  const subjectOfEdit = subjectFinder(...states);
  return [...new Set(left.map((each) => `${subjectOfEdit(each.edit)} ${describeObstacle(each)}`))];
}

export function describeLeftAlone(labels: string[]): string[] {
  const distinct = [...new Set(labels)];
  const more = distinct.length > 10 ? `, and ${distinct.length - 10} more` : "";
  return distinct.length > 0
    ? [`Changed since or in use, and so left as it is: ${distinct.slice(0, 10).join("; ")}${more}.`]
    : [];
}
