// Reading what was typed into cells, before it is saved.
import { z } from "zod";
import { tidy, type Cell } from "~/features/transfer/files/sheet";
import { CellCodec } from "~/features/transfer/planning/cell-codec.server";
import { ReferenceNames } from "~/features/transfer/references/reference-names";
import { decodeColumn, readOwn, type OwnColumn } from "~/features/transfer/values/own-columns.server";
import { InvalidInput } from "~/model/base/errors";
import type { Json } from "~/model/base/json";
import type { LinkIndex } from "~/model/base/resource";
import { contentChanges } from "~/model/content/codec/content-changes.server";
import type { DecodedTable } from "~/model/content/codec/decode";
import { allowsTarget, type ReferenceField } from "~/model/content/definitions/schema";
import { listTargets, type TargetGroup } from "~/model/content/references/targets";
import { parseCell } from "~/model/content/values/cells";
import { cellOf, type Row } from "~/model/content/values/tables";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";
import { MAX_CHECKED_CELLS, type GridCell } from "./grid";
import { openSource } from "./grid-pages.server";
import {
  gridCell,
  requireColumn,
  sheetCell,
  sourceShape,
  typedShape,
  type GridSource,
  type Typed,
} from "./source.server";

/** What a cell would hold, or why it can't be saved. */
export type Checked = GridCell | { error: string };

function emptyTable({ state }: GridSource, column: OwnColumn): DecodedTable {
  return decodeColumn({ ...state, metafields: new Map() }, column);
}

function readReferenceCell({ state }: GridSource, field: ReferenceField, cell: Cell, stored: Json[]): Json[] | Invalid {
  return new ReferenceNames(state, field).read(tidy(cell), stored);
}

function checkCellOf(codec: CellCodec, source: GridSource, typed: Typed): Checked {
  const column = requireColumn(source, typed.column);
  const cell = sheetCell(column, typed);
  if (column.reference) {
    const references = readReferenceCell(source, column.reference, cell, []);
    return references instanceof Invalid
      ? { error: references.message }
      : { text: new ReferenceNames(source.state, column.reference).spell(references) };
  }
  const own = column.own as OwnColumn;
  const decoded = emptyTable(source, own);
  const rows = readOwn(codec, decoded, [{ column: own, cell }]);
  if (!Array.isArray(rows)) return { error: rows.fault.message };
  contentChanges([decoded], { [decoded.table.name]: rows });
  return gridCell(codec, own, rows);
}

export const checkCellsShape = z.object({ source: sourceShape, cells: z.array(typedShape).max(MAX_CHECKED_CELLS) });

/** It knows nothing of their owners, so the save may still refuse a cell that passes here. */
export async function checkCells(admin: Admin, input: z.infer<typeof checkCellsShape>): Promise<Checked[]> {
  const source = await openSource(admin, input.source);
  return CellCodec.run(admin, {}, (codec) =>
    input.cells.map((typed) => {
      try {
        return checkCellOf(codec, source, typed);
      } catch (error) {
        if (error instanceof InvalidInput) return { error: Object.values(error.errors)[0] ?? "" };
        throw error;
      }
    }),
  );
}

/** `typed` is the cell's unsaved edit, if it has one. */
export const openCellShape = z.object({
  source: sourceShape,
  column: z.string(),
  owner: z.string(),
  typed: typedShape.omit({ column: true }).optional(),
});

/** What a cell's input starts from. */
export interface OpenCell {
  rows: Row[];
  targets: LinkIndex;
  references: Json[];
  groups: TargetGroup[];
}

/** An edit that can't be read gives way to what is stored. */
export async function openCell(admin: Admin, input: z.infer<typeof openCellShape>): Promise<OpenCell> {
  const source = await openSource(admin, input.source);
  const column = requireColumn(source, input.column);
  const stored = await source.readCell(column, input.owner);
  const cell = input.typed && sheetCell(column, input.typed);
  const { reference } = column;
  if (reference) {
    const read = cell && readReferenceCell(source, reference, cell, stored.references);
    const groups = listTargets(source.state).groups.filter(({ name }) => allowsTarget(reference, name));
    return { rows: [], targets: {}, groups, references: Array.isArray(read) ? read : stored.references };
  }
  const own = column.own as OwnColumn;
  const read =
    cell &&
    (await CellCodec.run(admin, {}, (codec) =>
      readOwn(codec, { ...emptyTable(source, own), rows: stored.rows }, [{ column: own, cell }]),
    ));
  const rows = Array.isArray(read) ? read : stored.rows;
  const links = own.table.fields.flatMap((field) =>
    rows.flatMap((row) => {
      const value = parseCell(field, cellOf(row, field));
      return value === null || value instanceof Invalid ? [] : (findFieldType(field.type)?.targets?.(value) ?? []);
    }),
  );
  return { rows, targets: await loadLinks(admin, links), references: [], groups: [] };
}
