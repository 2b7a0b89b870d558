import { z } from "zod";
import { findFieldType } from "~/field-types";
import { Invalid, type Preview } from "~/field-types/contract";
import { findServerSide } from "~/field-types/server-side.server";
import type { DecodedTable } from "~/model/decode";
import type { FieldErrors } from "~/model/errors";
import type { Json } from "~/model/json";
import { jsonShape } from "~/model/schema-format";
import { cellOf, cellPath, type Row } from "~/model/tables";
import type { Admin } from "~/shopify/gateway.server";

// Twice what any metafield holds. Longer input is refused for its size anyway, so no time is spent on it.
const MAX_SOURCE_LENGTH = 256_000;

function parsed(type: string, input: Json): Json | undefined {
  const value =
    input === null || JSON.stringify(input).length > MAX_SOURCE_LENGTH ? null : findFieldType(type)?.parse(input);
  return value === null || value instanceof Invalid ? undefined : value;
}

/** Runs new values through their types' server side, which sanitises. What is stored already stays as it is. */
export function finishRows({ table, rows: stored }: DecodedTable, rows: Row[]): { rows: Row[]; errors: FieldErrors } {
  const errors: FieldErrors = {};
  const finished = rows.map((row) => ({ ...row, values: { ...row.values } }));
  for (const field of table.fields) {
    const serverSide = findServerSide(field.type);
    if (!serverSide) continue;
    const known = new Set(stored.map((row) => JSON.stringify(cellOf(row, field))));
    for (const row of finished.filter((candidate) => !known.has(JSON.stringify(cellOf(candidate, field))))) {
      const input = cellOf(row, field);
      const value = parsed(field.type, input);
      const result = value === undefined ? input : serverSide.finish(value);
      if (JSON.stringify(input).length > MAX_SOURCE_LENGTH)
        errors[cellPath(field, row)] = "This is far too long to store. Shorten it.";
      else if (result instanceof Invalid) errors[cellPath(field, row)] = result.message;
      else row.values[field.name] = result;
    }
  }
  return { rows: finished, errors };
}

export const previewMarkupShape = z.object({ type: z.string(), value: jsonShape });

export function previewMarkup(_admin: Admin, input: z.infer<typeof previewMarkupShape>): Promise<Preview> {
  const value = parsed(input.type, input.value);
  return Promise.resolve(
    (value !== undefined && findServerSide(input.type)?.preview(value)) || { html: "", dropped: [] },
  );
}
