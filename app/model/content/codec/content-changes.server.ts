import { requireNoErrors } from "~/model/base/errors";
import { own } from "~/model/base/json";
import type { MetafieldChange } from "~/model/base/metafield";
import type { Content, Row } from "../values/tables";
import type { DecodedTable } from "./decode";
import { encodeTable } from "./encode";
import { finishRows } from "./finish-content.server";

/** A table that `content` leaves out stays as it is. */
export function contentChanges(tables: DecodedTable[], content: Content): MetafieldChange[] {
  const encoded = tables.map((stored) => {
    const rows = rowsFor(stored, content);
    const finished = finishRows(stored, rows);
    const { changes, errors } = encodeTable(stored, finished.rows);
    return { changes, errors: { ...errors, ...finished.errors } };
  });
  requireNoErrors(Object.fromEntries(encoded.flatMap(({ errors }) => Object.entries(errors))));
  return encoded.flatMap(({ changes }) => changes);
}

export function rowsFor({ table, rows }: DecodedTable, content: Content): Row[] {
  return own(content, table.name) ?? rows;
}
