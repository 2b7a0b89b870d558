import type { FieldErrors } from "~/model/base/errors";
import type { Json } from "~/model/base/json";
import { earlySizeError, FAR_TOO_LONG, MAX_INPUT_LENGTH } from "~/model/base/metafield";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import { findServerSide, finishValue } from "~/model/field-types/server-side.server";
import type { DecodedTable } from "./decode";
import { cellOf, cellPath, type Row } from "../values/tables";
import type { FieldDefinition } from "../definitions/schema";

export function parsedInput(type: string, input: Json): Json | undefined {
  const value =
    input === null || JSON.stringify(input).length > MAX_INPUT_LENGTH ? null : findFieldType(type)?.parse(input);
  return value === null || value instanceof Invalid ? undefined : value;
}

/** Why a field can't hold these values, where that is plain without rendering them. */
export function columnSizeError(field: FieldDefinition, inputs: Json[]): string | undefined {
  const serverSide = findServerSide(field.type);
  let length = 0;
  for (const input of serverSide ? inputs : []) {
    const value = parsedInput(field.type, input);
    if (value !== undefined) length += serverSide?.leastLength(value) ?? 0;
  }
  return earlySizeError(length);
}

/** Runs new values through their types' server side, which sanitises. What is stored already stays as it is. */
export function finishRows({ table, rows: stored }: DecodedTable, rows: Row[]): { rows: Row[]; errors: FieldErrors } {
  const errors: FieldErrors = {};
  const finished = rows.map((row) => ({ ...row, values: { ...row.values } }));
  const storedByKey = new Map(stored.map((row) => [row.key, row]));
  for (const field of table.fields) {
    if (!findServerSide(field.type)) continue;
    const tooLarge = columnSizeError(
      field,
      rows.map((row) => cellOf(row, field)),
    );
    if (tooLarge) {
      errors[cellPath(field)] = tooLarge;
      continue;
    }
    const known = new Set(stored.map((row) => JSON.stringify(cellOf(row, field))));
    for (const row of finished.filter((candidate) => !known.has(JSON.stringify(cellOf(candidate, field))))) {
      const input = cellOf(row, field);
      const value = parsedInput(field.type, input);
      const previous = cellOf(storedByKey.get(row.key), field);
      const result = value === undefined ? input : finishValue(field, value, { previous });
      if (JSON.stringify(input).length > MAX_INPUT_LENGTH) errors[cellPath(field, row)] = FAR_TOO_LONG;
      else if (result instanceof Invalid) errors[cellPath(field, row)] = result.message;
      else row.values[field.name] = result;
    }
  }
  return { rows: finished, errors };
}
