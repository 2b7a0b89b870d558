import type { Json } from "~/model/base/json";
import { contentOf, fullKey, syntaxOfType, type Metafield, type Metafields, type Syntax } from "~/model/base/metafield";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import {
  definedTypeOf,
  isPrivateIn,
  isSticky,
  valueMetafield,
  type FieldDefinition,
  type GlobalDefinition,
} from "../definitions/schema";
import { metafieldTypeFor, type Place } from "../values/cells";
import { rowId, tablesOf, unreadableCell, unreadableText, type Content, type Row, type Table } from "../values/tables";
import { hashOfRow, keysMetafield, matchItemKeys, parseItemKeys } from "./item-keys";
import { readRowTable, type RowKey } from "./row-table";

/** One owner's metafields, in which each field is stored under its name. */
export interface Storage {
  /** That of the metafields that don't exist yet. */
  syntax: Syntax;
  metafields: Metafields;
  /** Completes a link that is only a path. */
  storeUrl?: string;
}

export function storedIn({ metafields }: Storage, name: string): Metafield | undefined {
  return metafields.get(fullKey(valueMetafield(name)));
}

export function storedItemKeys({ metafields }: Storage, table: Table): Metafield | undefined {
  return metafields.get(fullKey(keysMetafield(table.name)));
}

export interface Problem {
  kind: "unreadable-column" | "unreadable-cell" | "uneven-columns" | "missing-row-keys";
  /** The field or section that it is about. */
  name: string;
  message: string;
}

export interface StoredColumn extends Place {
  metafield: Metafield | undefined;
  /** One per row, as stored. Nothing where the metafield isn't the list or the JSON that it should be. */
  cells: Json[] | undefined;
}

export interface DecodedTable {
  storage: Storage;
  table: Table;
  rows: Row[];
  columns: StoredColumn[];
  rowKeys: Map<number, RowKey>;
  /** Whether a save writes its row table. Accentuate gives one only to a sticky section, and none is added to its others. */
  storesRowTable: boolean;
  /** Those of its fields that shoppers can't read. */
  privateNames: string[];
  problems: Problem[];
}

function cellsOf(metafield: Metafield | undefined, isList: boolean): Json[] | undefined {
  const content = metafield ? contentOf(metafield) : null;
  if (content === null) return [];
  if (content === undefined) return undefined;
  return isList ? (Array.isArray(content) ? content : undefined) : [content];
}

export function decodeCell({ field, syntax }: StoredColumn, stored: Json): Json {
  const type = findFieldType(field.type);
  if (stored === null || stored === "") return type?.stored[syntax].absent ?? null;
  const value = type && (type.read ? type.read(stored, field.rules) : type.parse(stored));
  if (value !== undefined && !(value instanceof Invalid)) return value;
  return unreadableCell(typeof stored === "string" ? stored : JSON.stringify(stored));
}

function findProblems({ table, rows, columns }: Omit<DecodedTable, "problems">, needsKeys: boolean): Problem[] {
  const problems: Problem[] = [];
  for (const { field, cells } of columns) {
    const { name, label } = field;
    if (!cells && table.repeatable) {
      const message = `What is stored for ${label} isn't a list. It stays as it is until you enter a value for ${label}.`;
      problems.push({ kind: "unreadable-column", name, message });
    } else if (rows.some(({ values }) => unreadableText(values[name] ?? null) !== undefined)) {
      problems.push({ kind: "unreadable-cell", name, message: `${label} holds a value that doesn't fit its type.` });
    } else if (cells?.length && cells.length < rows.length) {
      const message = `${label} has values for ${cells.length} of the ${rows.length} rows. Check that they line up.`;
      problems.push({ kind: "uneven-columns", name, message });
    }
  }
  if (needsKeys && rows.some(({ keyless }) => keyless)) {
    const message = `Some rows of ${table.label} have lost their keys, so nothing can point at them.`;
    problems.push({ kind: "missing-row-keys", name: table.name, message });
  }
  return problems;
}

export function readColumn(storage: Storage, table: Table, field: FieldDefinition): StoredColumn {
  const metafield = storedIn(storage, field.name);
  const knownType = definedTypeOf(field) ?? metafield?.type ?? field.storedAs?.type;
  const syntax = knownType ? syntaxOfType(knownType) : storage.syntax;
  const metafieldType = knownType ?? metafieldTypeFor(field, table.repeatable, syntax);
  const cells = cellsOf(metafield, table.repeatable);
  return { field, metafield, syntax, metafieldType, cells, example: cells?.find(Boolean) ?? field.storedAs?.example };
}

function decodeTable(storage: Storage, table: Table, global: GlobalDefinition): DecodedTable {
  const privateNames = table.fields.filter((field) => isPrivateIn(global, field)).map(({ name }) => name);
  const columns = table.fields.map((field) => readColumn(storage, table, field));
  const rowTable = (table.hasRowTable && cellsOf(storedIn(storage, table.name), true)) || [];
  const rowKeys = readRowTable(rowTable);
  const length = table.repeatable ? Math.max(rowTable.length, ...columns.map(({ cells }) => cells?.length ?? 0)) : 1;

  const rows = Array.from({ length }, (_unused, index): Row => {
    const cellIn = (column: StoredColumn): Json =>
      column.metafield && !column.cells && !table.repeatable
        ? unreadableCell(column.metafield.value)
        : decodeCell(column, column.cells?.[index] ?? null);
    const values = Object.fromEntries(columns.map((column) => [column.field.name, cellIn(column)]));
    const key = rowKeys.get(index)?.key;
    return key === undefined ? { key: `#${index}`, keyless: true, values } : { key, values };
  });
  const keyless = table.repeatable ? rows.filter((row) => row.keyless) : [];
  const storedKeys = parseItemKeys(storedItemKeys(storage, table));
  const hashes = keyless.map((row) => hashOfRow(table, row));
  const itemKeys = matchItemKeys(storedKeys, hashes, new Set(rows.map(({ key }) => key)));
  for (const [index, row] of keyless.entries()) row.itemKey = itemKeys[index];
  const keyed =
    table.hasRowKeys && !table.hasRowTable ? rows.map((row) => ({ key: rowId(row), values: row.values })) : rows;
  const isForeign = columns.some(({ metafield, syntax }) => metafield && syntax === "accentuate");
  const storesRowTable =
    table.hasRowTable && (isSticky(global) || !isForeign || storedIn(storage, table.name) !== undefined);
  const decoded = { storage, table, rows: keyed, columns, rowKeys, storesRowTable, privateNames };
  return { ...decoded, problems: findProblems(decoded, isSticky(global)) };
}

/** Reads whatever is stored, however others have left it. It never throws. */
export function decodeTables(storage: Storage, global: GlobalDefinition): DecodedTable[] {
  return tablesOf(global).map((table) => decodeTable(storage, table, global));
}

export function contentFrom(tables: DecodedTable[]): Content {
  return Object.fromEntries(tables.map(({ table, rows }) => [table.name, rows]));
}
