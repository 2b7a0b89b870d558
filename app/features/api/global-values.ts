import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import { isObject, own, type Json, type JsonObject } from "~/model/base/json";
import { matchedRows } from "~/model/content/codec/compare-content";
import type { DecodedTable } from "~/model/content/codec/decode";
import { newId } from "~/model/content/definitions/ids";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { jsonShape, rowKeyShape } from "~/model/content/definitions/schema-format";
import { tablesOf, type Content, type Row } from "~/model/content/values/tables";

export const rowsShape = z.array(z.object({ key: rowKeyShape.nullish(), values: z.record(z.string(), jsonShape) }));

type Filled = Pick<DecodedTable, "table" | "rows">;

function tableValue({ table, rows }: Filled): Json {
  if (table.hasRowKeys) return rows.map(({ key, keyless, values }) => ({ key: keyless ? null : key, values }));
  const values = rows.map((row) => own(row.values, table.name) ?? null);
  return table.repeatable ? values : (values[0] ?? null);
}

const holdsFields = (global: GlobalDefinition): boolean => global.kind === "section" && !global.repeatable;

/** A value, a list of them, a repeatable section's rows, or another section's values by field. */
export function valueFrom(global: GlobalDefinition, tables: Filled[]): Json {
  if (holdsFields(global))
    return Object.fromEntries(tables.map((decoded) => [decoded.table.name, tableValue(decoded)]));
  return tables.map(tableValue)[0] ?? null;
}

export function requireFields(names: string[], known: string[]): void {
  const stray = names.find((name) => !known.includes(name));
  if (stray !== undefined)
    throw new InvalidInput({ [stray]: `There is no such field. There are ${known.join(", ")}.` });
}

function sectionRows({ table, rows: stored }: DecodedTable, value: Json): Row[] {
  const rows = rowsShape.safeParse(value).data;
  if (!rows)
    throw new InvalidInput({ "body.value": 'Give a list of rows: [{"key": …, "values": {…}}]. A new row has no key.' });
  requireFields(
    rows.flatMap(({ values }) => Object.keys(values)),
    table.fields.map(({ name }) => name),
  );
  const given = rows.map(({ key, values }): Row => (key ? { key, values } : { key: newId(), values }));
  const named = stored.some(({ keyless }) => keyless)
    ? matchedRows(
        stored,
        given.map((row, index) => (rows[index]?.key ? row : { ...row, keyless: true })),
      )
    : given;
  const byKey = new Map(stored.map(({ key, values }) => [key, values]));
  return named.map((row) => ({ ...row, values: { ...byKey.get(row.key), ...row.values } }));
}

function tableRows(decoded: DecodedTable, value: Json): Row[] {
  const { name, repeatable, hasRowKeys } = decoded.table;
  if (hasRowKeys) return sectionRows(decoded, value ?? []);
  const values = repeatable ? (value ?? []) : [value];
  if (!Array.isArray(values)) throw new InvalidInput({ [name]: "This field is repeatable: give a list." });
  return matchedRows(
    decoded.rows,
    values.map((item) => ({ key: "", keyless: true, values: { [name]: item } })),
  );
}

export function valuesByTable(global: GlobalDefinition, value: Json): JsonObject {
  const named = holdsFields(global) ? value : { [global.name]: value };
  if (!isObject(named)) throw new InvalidInput({ "body.value": "Give an object with the section's values by field." });
  requireFields(
    Object.keys(named),
    tablesOf(global).map(({ name }) => name),
  );
  return named;
}

/** The reverse of `valueFrom`. A section's field that isn't named keeps its value. */
export function contentFor(global: GlobalDefinition, tables: DecodedTable[], value: Json): Content {
  const named = valuesByTable(global, value);
  return Object.fromEntries(
    tables.flatMap((decoded) => {
      const given = own(named, decoded.table.name);
      return given === undefined ? [] : [[decoded.table.name, tableRows(decoded, given)]];
    }),
  );
}
