import { own } from "~/model/base/json";
import type { DecodedTable } from "~/model/content/decode";
import type { Reference } from "~/model/content/resolve";
import { entryToken, type Rewrite } from "~/model/content/rewrite";
import { newRowKey, rowLabel, type Content, type Row, type Table } from "~/model/content/tables";
import { referencesToRow } from "~/projections/usage/tokens";

/** A stored row, and where it is in the content that is about to be saved. */
export interface RowMove {
  table: Table;
  label: string;
  references: Reference[];
  from: number;
  /** Nothing for a row that is being deleted. */
  to: number | undefined;
}

export function rowMoves(tables: DecodedTable[], content: Content): RowMove[] {
  return tables
    .filter(({ table }) => table.repeatable)
    .flatMap(({ table, rows }) => {
      const positions = new Map((own(content, table.name) ?? rows).map(({ key }, index) => [key, index]));
      return rows.map((row, from) => ({
        table,
        label: rowLabel(table, row, from),
        references: referencesToRow(table, row, from),
        from,
        to: positions.get(row.key),
      }));
    });
}

/** Gives rows that lack a stored key their own. Keys change, so moves must be worked out before. */
export function withRowKeys(rows: Row[]): Row[] {
  return rows.map(({ keyless, ...row }) => (keyless ? { ...row, key: newRowKey() } : row));
}

/** The same kind of reference to the row at `index`. `keyed` are the rows, where references should hold their keys. */
export function pointedAt(reference: Reference, index: number, keyed?: Row[]): Reference {
  if ("field" in reference) return { field: reference.field, index };
  const row = keyed?.[index];
  return row && !row.keyless ? { section: reference.section, key: row.key } : { section: reference.section, index };
}

/** What keeps references by position on the rows that stay. */
export function positionRewrites(moves: RowMove[], keyed?: Row[]): Rewrite["entries"] {
  const pairs = moves.flatMap(({ references, to }) =>
    to === undefined
      ? []
      : references
          .filter(({ index }) => index !== undefined)
          .map((reference) => [entryToken(reference), pointedAt(reference, to, keyed)] as const),
  );
  return Object.fromEntries(pairs.filter(([token, replacement]) => token !== entryToken(replacement)));
}
