import { dequal } from "dequal";
import { Invalid } from "~/model/field-types/contracts/contract";
import { findById, idOf } from "../definitions/ids";
import {
  blankField,
  fieldsOf,
  partsOf,
  type FieldDefinition,
  type GlobalDefinition,
  type Schema,
} from "../definitions/schema";
import type { ShopState } from "../shop/shop-state";
import { isLabelRow, isTranslatable } from "../translations/translatable-texts";
import { translationSets, translationsOf } from "../translations/translations";
import { checkCell, parseCell } from "../values/cells";
import {
  cellsIn,
  fieldIdOf,
  tableIdOf,
  type Cell,
  type CellEdit,
  type RowEdit,
  type TableEdit,
} from "../values/content-edit";
import { convertCell } from "../values/convert-cell.server";
import { hasOrder, positionAfter, withOrder } from "../values/lists";
import { tablesOf, type Table } from "../values/tables";
import {
  cellFor,
  ONLY_ROW,
  partOfText,
  placedRow,
  setCell,
  translationsIn,
  valuesIn,
  versionIn,
  type Cells,
  type GlobalValues,
} from "./global-values";
import { holdAgainst, type ApplyOptions, type Obstacle, type Outcome } from "./outcome";

const REQUIRED: Obstacle = { reason: "unfit", message: "It is required." };

const isObstacle = (result: Cell | Obstacle): result is Obstacle => "reason" in result;

/** One global's values and translations in memory, in which edits are made. */
export class GlobalEditor {
  /** As it is stored, and as the edits of definitions leave it. One of the two may be missing. */
  readonly old: GlobalDefinition | undefined;
  readonly next: GlobalDefinition | undefined;
  /** The ids of the tables, and the languages, that have been written to. */
  readonly editedTables = new Set<string>();
  readonly editedLocales = new Set<string>();
  readonly #id: string;
  readonly #state: ShopState;
  readonly #options: ApplyOptions;
  readonly #tables: Table[];
  readonly #translations = new Map<string, Cells>();
  readonly #rowSets = new Map<string, Set<string>>();
  #values: GlobalValues | undefined;

  constructor(state: ShopState, { globals }: Schema, id: string, options: ApplyOptions) {
    [this.old, this.next] = [findById(state.schema.globals, id), findById(globals, id)];
    [this.#id, this.#state, this.#options] = [id, state, options];
    this.#tables = this.next ? tablesOf(this.next) : [];
  }

  get values(): GlobalValues {
    return (this.#values ??= valuesIn(versionIn(this.#state, this.#id, this.next)));
  }

  /** Those that it has translations in. */
  get locales(): string[] {
    const stored = translationSets(this.#state).filter(({ global }) => global === this.old?.name);
    return [...new Set([...stored.map(({ locale }) => locale), ...this.editedLocales])];
  }

  translations(locale: string): Cells {
    const { old } = this;
    const cells: Cells =
      this.#translations.get(locale) ??
      (old ? translationsIn(old, translationsOf(this.#state, old.name, locale)) : new Map<string, Map<string, Cell>>());
    this.#translations.set(locale, cells);
    return cells;
  }

  hasRow({ id, repeatable }: Table, row: string): boolean {
    return repeatable ? this.#rowSet(id).has(row) : row === ONLY_ROW;
  }

  make(edit: TableEdit): Outcome<TableEdit> {
    if (edit.kind === "cell") return this.#editCell(edit);
    if (edit.kind === "row") return this.#editRow(edit);
    const tableId = tableIdOf(edit);
    const rows = this.values.rows.get(tableId);
    if (!rows) return { reason: "reshaped" };
    const obstacle = holdAgainst(edit, (order) => hasOrder(rows, order), this.#options);
    if (obstacle) return obstacle;
    this.values.rows.set(tableId, withOrder(rows, edit.to));
    this.editedTables.add(tableId);
    const named = new Set(edit.to);
    return { made: { ...edit, from: rows.filter((row) => named.has(row)) } };
  }

  #rowSet(tableId: string): Set<string> {
    const rows = this.#rowSets.get(tableId) ?? new Set(this.values.rows.get(tableId));
    this.#rowSets.set(tableId, rows);
    return rows;
  }

  #editCell(edit: CellEdit): Outcome<CellEdit> {
    const { row, locale } = edit;
    const fieldId = fieldIdOf(edit);
    const part = this.next && partOfText(this.next, row, (candidate) => idOf(candidate) === fieldId);
    const table = this.#tables.find(({ fields }) => findById(fields, fieldId));
    const field =
      part && (isLabelRow(row) || part.kind === "section" ? { ...blankField(), private: part.private } : part);
    const cells = locale ? this.translations(locale) : this.values.cells;
    const now = cells.get(fieldId)?.get(row);
    // What a field or a row held can be cleared as that goes. A translation is stored apart from its row.
    const isClearing = edit.to.value === null && now !== undefined;
    const needsRow = !isLabelRow(row) && !isClearing && !(locale && this.#options.keepsOrphans);
    if (!field && !isClearing) return { reason: "deleted" };
    if (table && needsRow && !this.hasRow(table, row))
      return { reason: table.repeatable === (row === ONLY_ROW) ? "reshaped" : "row-deleted" };
    const obstacle = holdAgainst(edit, (side) => this.#isSame(field, now, side), this.#options);
    if (obstacle) return obstacle;
    if (locale && field && !isClearing && !isTranslatable(field)) return { reason: "reshaped" };
    const to = field ? this.#fitted(field, edit.to, locale !== undefined) : edit.to;
    if (isObstacle(to)) return to;
    setCell(cells, fieldId, row, to);
    if (locale) this.editedLocales.add(locale);
    else if (table) this.editedTables.add(table.id);
    return { made: { ...edit, from: now ?? { value: null, type: to.type }, to } };
  }

  #editRow(edit: RowEdit): Outcome<RowEdit> {
    const { row } = edit;
    const tableId = tableIdOf(edit);
    const isIt = ({ id, repeatable }: Table): boolean => id === tableId && repeatable;
    const table = this.#tables.find(isIt);
    const stored = (this.old ? tablesOf(this.old) : []).find(isIt);
    const known = table ?? stored;
    if (!known || (edit.to && !table)) return { reason: this.next ? "reshaped" : "deleted" };
    const { values } = this;
    const rows = values.rows.get(tableId) ?? [];
    values.rows.set(tableId, rows);
    const index = this.#rowSet(tableId).has(row) ? rows.lastIndexOf(row) : -1;
    const fields = [...new Map([...(stored?.fields ?? []), ...known.fields].map((field) => [idOf(field), field]))];
    const holds = (side: RowEdit["from"]): boolean => {
      if (!side || index < 0) return !side && index < 0;
      const cells = cellsIn(side);
      return fields.every(([id, field]) => this.#isSame(field, values.cells.get(id)?.get(row), cells.get(id)));
    };
    const obstacle = holdAgainst(edit, holds, this.#options);
    if (obstacle) return obstacle;

    const given = cellsIn(edit.to);
    // A row that comes back does without the fields that have been removed since.
    if (this.#options.validates && given.keys().some((id) => !findById(known.fields, id))) return { reason: "deleted" };
    const cells = new Map<string, Cell>();
    for (const field of edit.to ? known.fields : []) {
      const cell = this.#fitted(field, given.get(idOf(field)) ?? { value: null, type: field.type });
      if (isObstacle(cell)) return cell;
      cells.set(idOf(field), cell);
    }
    const from = index < 0 ? null : placedRow(values, stored ?? known, row, rows[index - 1] ?? null);
    if (index >= 0) rows.splice(index, 1);
    if (edit.to) rows.splice(positionAfter(rows, edit.to.after), 0, row);
    this.#rowSet(tableId)[edit.to ? "add" : "delete"](row);
    for (const [id] of fields) setCell(values.cells, id, row, cells.get(id));
    this.editedTables.add(tableId);
    return { made: { ...edit, from, to: edit.to && placedRow(values, known, row, edit.to.after) } };
  }

  #converted(field: FieldDefinition, { value, type }: Cell): Cell["value"] {
    const { converts } = this.#options;
    if (type === field.type || value === null) return value;
    return converts
      ? convertCell({ ...field, type }, field, value, converts === true ? undefined : converts).value
      : null;
  }

  #isSame(field: FieldDefinition | undefined, now: Cell | undefined, side: Cell | undefined): boolean {
    // In Accentuate syntax, a box that isn't ticked is stored as nothing.
    const isEmpty = (cell: Cell | undefined): boolean => (cell?.value ?? false) === false;
    if (!now || !side || isEmpty(now) || isEmpty(side)) return isEmpty(now) && isEmpty(side);
    if (now.type === side.type && dequal(now.value, side.value)) return true;
    return field?.type === now.type && dequal(parseCell(field, this.#converted(field, side)), now.value);
  }

  /** `cell` as its field takes it now. */
  #fitted(field: FieldDefinition, cell: Cell, isTranslation = false): Cell | Obstacle {
    const value = this.#converted(field, cell);
    const fitted = { ...cellFor(this.next ?? field, field, value), ...(cell.of !== undefined && { of: cell.of }) };
    if (value === null && cell.value !== null) return { reason: "reshaped" };
    if (this.#options.guardsPrivacy && cell.private && value !== null && !fitted.private) return { reason: "private" };
    if (!this.#options.validates) return fitted;
    const mayBeEmpty = isTranslation || this.#options.ignoresRequired;
    if (value === null)
      return field.required && field.default === null && field.type !== "boolean" && !mayBeEmpty ? REQUIRED : fitted;
    const checked = isTranslation ? value : checkCell(field, value);
    return checked instanceof Invalid ? { reason: "unfit", message: checked.message } : fitted;
  }
}

/** By the id of each field and table, that of its global. A section's own id wins over a namesake field's. */
export function globalIdsIn(...schemas: Schema[]): Map<string, string> {
  const globals = schemas.flatMap((schema) => schema.globals);
  return new Map(globals.flatMap((global) => partsOf(global).map((part) => [idOf(part), idOf(global)])));
}

/** The ids of a global and its fields, before and after. */
export function partIdsOf({ old, next }: GlobalEditor): string[] {
  return [old, next].flatMap((global) => (global ? [global, ...fieldsOf(global)].map(idOf) : []));
}
