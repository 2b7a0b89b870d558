import { own } from "~/model/base/json";
import type { DecodedTable } from "~/model/content/codec/decode";
import { newId } from "~/model/content/definitions/ids";
import type { Reference } from "~/model/content/public/resolve";
import { referencesToRow } from "~/model/content/references/pins";
import { referenceToken, type Rewrite } from "~/model/content/references/rewrite-references";
import { rowLabel, type Content, type Row, type Table } from "~/model/content/values/tables";
import { positionToken } from "~/projections/usage/tokens";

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

/** Gives rows that have no key in a row table their lasting one. Keys change, so moves must be worked out before. */
export function withRowKeys(rows: Row[]): Row[] {
  return rows.map(({ keyless, itemKey = newId(), ...row }) => (keyless ? { ...row, key: itemKey } : row));
}

/** The same kind of reference to the row at `index`. `keyed` are the rows, where references should hold their keys. */
export function pointedAt(reference: Reference, index: number, keyed?: Row[]): Reference {
  if ("field" in reference) return { field: reference.field, index };
  const row = keyed?.[index];
  return row && !row.keyless ? { section: reference.section, key: row.key } : { section: reference.section, index };
}

/** What makes references by position to a section's rows hold the keys of `keyed` too. */
export function stickyRewrites(moves: RowMove[], keyed: Row[] | undefined): Rewrite["entries"] {
  const pairs = moves.flatMap(({ references, to }) =>
    references.flatMap((reference) =>
      to !== undefined && "section" in reference && reference.index !== undefined
        ? [[referenceToken(reference), pointedAt(reference, to, keyed)] as const]
        : [],
    ),
  );
  return Object.fromEntries(pairs);
}

/** The tokens of the references that state the position of a row that is moving. */
export function shiftedTokens(moves: RowMove[]): string[] {
  return moves
    .filter(({ from, to }) => to !== undefined && to !== from)
    .flatMap(({ references, from }) =>
      references.map((reference) =>
        "key" in reference ? positionToken([reference.section, reference.key ?? "", from]) : referenceToken(reference),
      ),
    );
}
