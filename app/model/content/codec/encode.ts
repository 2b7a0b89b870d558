import { dequal } from "dequal";
import { countOf } from "~/model/base/count-of";
import type { FieldErrors } from "~/model/base/errors";
import { parseJson, type Json } from "~/model/base/json";
import {
  deletionOf,
  fullKey,
  holdsJson,
  jsonChange,
  metafieldText,
  sizeError,
  type MetafieldChange,
} from "~/model/base/metafield";
import { Invalid } from "~/model/field-types/contracts/contract";
import { hasNamespace, valueMetafield } from "../definitions/schema";
import { checkCell, checkStorable, encodeCell, isTypedList, MAX_LIST_ITEMS, parseCell } from "../values/cells";
import { cellOf, cellPath, rowId, unreadableText, type Row } from "../values/tables";
import { decodeCell, storedIn, storedItemKeys, type DecodedTable, type Storage, type StoredColumn } from "./decode";
import { deriveKey, hashOfRow, keysMetafield, metafieldsNamed, parseItemKeys, shortHash } from "./item-keys";
import { spellLike } from "./respell";

export interface EncodedTable {
  /** Empty where Shopify already holds exactly this. */
  changes: MetafieldChange[];
  errors: FieldErrors;
}

/** A value that is already stored keeps its stored form, and isn't held against validations that came after it. */
function storedCellFinder(column: StoredColumn, stored: Row[]): (row: Row) => Json | undefined {
  const cells = stored.map((row, index) => ({ row, cell: column.cells?.[index] ?? null }));
  const byKey = new Map(cells.map((cell) => [cell.row.key, cell]));
  const byValue = new Map(cells.map(({ row, cell }) => [JSON.stringify(cellOf(row, column.field)), cell]));
  return (row) => {
    const value = cellOf(row, column.field);
    const same = byKey.get(row.key);
    if (same && dequal(cellOf(same.row, column.field), value)) return same.cell;
    return value === null ? null : byValue.get(JSON.stringify(value));
  };
}

/** What was stored before goes back as it was, also where the app can't read it. */
function checkedBefore({ metafieldType }: StoredColumn, value: Json): Json | undefined {
  const text = unreadableText(value);
  if (text === undefined) return undefined;
  const json = parseJson(text);
  return holdsJson(metafieldType) && typeof json === "object" ? json : text;
}

function encodeCells(
  column: StoredColumn,
  { rows: stored, storage }: DecodedTable,
  rows: Row[],
  errors: FieldErrors,
  isChecked: boolean,
): Json[] {
  const { field } = column;
  const findStored = storedCellFinder(column, stored);
  const check: typeof checkCell = (_field, input) =>
    (isChecked ? parseCell : checkCell)(field, input, storage.storeUrl);
  const kindOfEmpty = decodeCell(column, null);
  const positions = new Map(stored.map(({ key }, index) => [key, index]));
  return rows.map((row) => {
    const given = cellOf(row, field);
    const found = findStored(row);
    const storedCell = found === undefined && isChecked ? checkedBefore(column, given) : found;
    const value = storedCell !== undefined ? given : checkStorable(field, given, column.metafieldType, check);
    if (value instanceof Invalid) {
      errors[cellPath(field, row)] = value.message;
      return null;
    }
    if (field.required && !isChecked && (value ?? kindOfEmpty ?? field.default ?? null) === null) {
      errors[cellPath(field, row)] = "Fill this in: it is required.";
    }
    return storedCell === undefined
      ? encodeCell(column, value, column.cells?.[positions.get(row.key) ?? -1])
      : storedCell;
  });
}

function columnChange(
  column: StoredColumn,
  content: Json,
  { isList, isChecked }: Record<"isList" | "isChecked", boolean>,
): MetafieldChange | Invalid | undefined {
  const { field, metafield, metafieldType: type, cells } = column;
  const name = valueMetafield(field.name);
  if (content === null) return metafield && deletionOf(metafield, cellPath(field));
  if (typeof content === "object" && !holdsJson(type)) {
    return new Invalid(
      `The metafield ${fullKey(name)} has the type ${type}, which can't hold this. Delete it in Shopify, then save.`,
    );
  }
  const value =
    isList && metafield && cells ? spellLike(metafield.value, cells, content as Json[]) : metafieldText(type, content);
  const compareDigest = metafield?.compareDigest ?? null;
  const change = { ...name, type, value, compareDigest, errorPath: cellPath(field) };
  const tooLarge = isChecked || value === metafield?.value ? undefined : sizeError(change);
  return tooLarge ? new Invalid(tooLarge) : change;
}

/** The id of each of `rows` once they are saved. */
export function rowIdsFor({ table, rows: stored }: DecodedTable, rows: Row[]): string[] {
  const known = new Map(stored.map((row) => [row.key, rowId(row)]));
  const salt = shortHash([...known.values()].join());
  const used = new Set<string>();
  const kept = rows.map((row) => {
    const key = known.get(row.key) ?? (table.hasRowKeys && !row.keyless ? row.key : row.itemKey);
    return key === undefined || used.has(key) ? undefined : (used.add(key), key);
  });
  const taken = used.union(new Set(known.values()));
  return rows.map((row, index) => kept[index] ?? deriveKey(salt + hashOfRow(table, row), taken));
}

/** Nothing where they are stored already, or are too many to store. They then go by the rows' hashes alone. */
export function itemKeysChange({ storage, table }: DecodedTable, rows: Row[], keys: string[]): MetafieldChange[] {
  const stored = storedItemKeys(storage, table);
  const content = rows.map((row, index) => [keys[index], hashOfRow(table, row)]);
  const change = jsonChange(keysMetafield(table.name), content, { stored, syntax: "native" });
  if (sizeError(change)) return stored ? [deletionOf(stored)] : [];
  return dequal(content, parseItemKeys(stored)) ? [] : [change];
}

function rowTableChange(decoded: DecodedTable, rows: Row[]): MetafieldChange {
  const { storage, table, rowKeys } = decoded;
  const storedByKey = new Map([...rowKeys.values()].map(({ key, stored }) => [key, stored]));
  const content = rowIdsFor(decoded, rows).map((key, index) => ({ key, ...storedByKey.get(key), index }));
  const name = valueMetafield(table.name);
  return jsonChange(name, content, { stored: storedIn(storage, table.name), syntax: storage.syntax });
}

function isLeftAlone({ field, cells }: StoredColumn, stored: DecodedTable, rows: Row[], encoded: Json[]): boolean {
  if (!stored.table.repeatable) return dequal(cellOf(rows[0], field), cellOf(stored.rows[0], field));
  return cells === undefined && encoded.every((cell) => cell === null);
}

/** Accentuate may leave a column out, or end it early. That stays so until the column gets a value beyond its end. */
function withStoredLength(
  { syntax, field, metafield, cells = [] }: StoredColumn,
  { table, rows, storesRowTable }: DecodedTable,
  encoded: Json[],
): Json[] | null {
  const isForeign = (syntax === "accentuate" && rows.length > 0) || field.storedAs !== undefined;
  const isShort = !metafield || cells.length < rows.length;
  if (!isForeign || !isShort || encoded.slice(cells.length).some((cell) => cell !== null)) return encoded;
  // Without a row table, only its longest column says how many rows a section has.
  const isNeeded = !storesRowTable && field === table.fields[0] && rows.length === 0;
  return metafield ? encoded.slice(0, cells.length) : isNeeded ? encoded : null;
}

/** Shopify's own lists have limits, which are named here before it refuses one. */
function checkLength({ field }: StoredColumn, { length }: Row[]): string | undefined {
  const { "list.min": min = 0, "list.max": max = MAX_LIST_ITEMS } = field.shopify?.validations ?? {};
  if (length > Number(max))
    return `Shopify allows at most ${countOf(Number(max), "item")} here. Remove ${length - Number(max)}.`;
  return length > 0 && length < Number(min) ? `Add at least ${countOf(Number(min), "item")}, or none.` : undefined;
}

/** The metafield writes that turn what is stored into `rows`. With `isChecked`, validations and sizes are the caller's business. */
export function encodeTable(stored: DecodedTable, given: Row[], { isChecked = false } = {}): EncodedTable {
  const list = stored.columns.find(isTypedList);
  const rows = list ? given.filter((row) => parseCell(list.field, cellOf(row, list.field)) !== null) : given;
  const { changes, errors } = encodeRows(stored, rows, isChecked);
  const tooMany = list && changes.length > 0 && checkLength(list, rows);
  if (tooMany) errors[cellPath(list.field)] = tooMany;
  if (rows.length > 0 || stored.rows.length === 0 || !hasNamespace(stored.table.name)) return { changes, errors };
  // Themes ask whether an owner has the metafield, so one without rows has none.
  const names = new Set([stored.table, ...stored.table.fields].map(({ name }) => name));
  return { changes: deletionsOf(stored.storage, [...names]), errors };
}

/** The metafields under these names, their item keys included. */
export function deletionsOf({ metafields }: Pick<Storage, "metafields">, names: string[]): MetafieldChange[] {
  return names
    .flatMap(metafieldsNamed)
    .flatMap((name) => metafields.get(fullKey(name)) ?? [])
    .map((metafield) => deletionOf(metafield));
}

function encodeRows(stored: DecodedTable, rows: Row[], isChecked: boolean): EncodedTable {
  const { storage, table, storesRowTable } = stored;
  const errors: FieldErrors = {};
  const changes: MetafieldChange[] = [];
  if ((!table.repeatable && rows.length !== 1) || new Set(rows.map(({ key }) => key)).size < rows.length) {
    return { changes, errors: { "": `The rows of ${table.label} are malformed. Reload the page.` } };
  }
  const readBack = new Map<string, Json[]>();
  for (const column of stored.columns) {
    const cells = encodeCells(column, stored, rows, errors, isChecked);
    if (table.repeatable && !storesRowTable)
      readBack.set(
        column.field.name,
        cells.map((cell) => decodeCell(column, cell)),
      );
    if (!table.hasRowKeys && column.field.required && !isChecked && rows.length === 0) {
      errors[cellPath(column.field)] = "Add at least one item: this field is required.";
    }
    if (isLeftAlone(column, stored, rows, cells)) continue;
    const content = table.repeatable ? withStoredLength(column, stored, cells) : (cells[0] ?? null);
    const change = columnChange(column, content, { isList: table.repeatable, isChecked });
    if (change instanceof Invalid) errors[cellPath(column.field)] = change.message;
    else if (change) changes.push(change);
  }
  if (storesRowTable) changes.push(rowTableChange(stored, rows));

  // Unchanged columns go along with changed ones, so that their digests guard the rows' alignment too.
  const isChanged = changes.some(
    (change) => change.value !== (storage.metafields.get(fullKey(change))?.value ?? (table.repeatable ? "[]" : null)),
  );
  if (!table.repeatable || storesRowTable) return { changes: isChanged ? changes : [], errors };
  const keys = rowIdsFor(stored, rows);
  if (!isChanged && dequal(keys, stored.rows.map(rowId))) return { changes: [], errors };
  // Hashes are of values as they will be read back.
  const saved = rows.map((row, index) => ({
    ...row,
    values: Object.fromEntries([...readBack].map(([name, cells]) => [name, cells[index] ?? null])),
  }));
  return { changes: [...changes, ...itemKeysChange(stored, saved, keys)], errors };
}
