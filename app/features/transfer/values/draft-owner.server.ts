// What a sheet's rows make of one owner's own content, in memory.
import { dequal } from "dequal";
import { countOf } from "~/model/base/count-of";
import { InvalidInput } from "~/model/base/errors";
import type { MetafieldChange } from "~/model/base/metafield";
import type { ImportError } from "~/model/base/transfer";
import { contentChanges } from "~/model/content/codec/content-changes.server";
import type { ReferenceField, ResourceField } from "~/model/content/definitions/schema";
import { withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { translationChanges } from "~/model/content/translations/translations";
import { cellOf, type Row } from "~/model/content/values/tables";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { accentuateNote, cellChange } from "../content/list-changes";
import { comparable, tidy, type Cell } from "../files/sheet";
import { CellCodec, conflictIn } from "../planning/cell-codec.server";
import { errorAt, type PlannedChange } from "../planning/import-report.server";
import type { OwnerRow } from "../references/owner-rows.server";
import { disagreement } from "../references/plan-references.server";
import { LANGUAGE } from "../translations/sheet-texts.server";
import { decodeColumn, readOwn, summarizeOwn, writeOwn, type OwnCell, type OwnColumn } from "./own-columns.server";
import { readOwnTranslation } from "./own-translations.server";

export interface ValueColumns {
  context: ScopeFields;
  /** A row has their cells first, then those of `own`, and last its language if it has one. */
  references: ReferenceField[];
  own: OwnColumn[];
  /** The keys of the columns that Shopify or Matrixify wrote. */
  foreign?: string[];
  /** Where the cells are translations: gives the language that a row names. */
  localeOf?: (named: string) => string | Invalid;
}

export interface OwnerDraft {
  after: ShopState;
  errors: ImportError[];
  changes: Omit<PlannedChange, "subject">[];
}

function changeIn(column: OwnColumn, from: Row[], to: Row[]): OwnerDraft["changes"] {
  const { key, table, part } = column;
  const [olds = [], news = []] = [from, to].map((rows) => rows.map((row) => (part ? cellOf(row, part) : row.values)));
  if (dequal(olds, news)) return [];
  if (part && !table.repeatable) return [cellChange(part, olds[0] ?? null, news[0] ?? null)];
  const [before = "", after = ""] = [from, to].map((rows) => summarizeOwn(column, rows));
  const kind = after === "" && before !== "" ? "cleared" : before === "" ? "added" : "changed";
  const lost =
    kind === "changed" && to.length < from.length
      ? countOf(from.length - to.length, table.hasRowKeys ? "row" : "item")
      : "";
  const note = accentuateNote(olds, news);
  return [{ kind, column: key, before, after, lost, ...(note && { note }) }];
}

class Drafter implements OwnerDraft {
  after: ShopState;
  readonly errors: ImportError[] = [];
  readonly changes: OwnerDraft["changes"] = [];
  readonly #codec: CellCodec;
  readonly #columns: ValueColumns;

  constructor(codec: CellCodec, columns: ValueColumns, content: ShopState) {
    this.#codec = codec;
    this.#columns = columns;
    this.after = content;
  }

  #filledIn(rows: OwnerRow[], column: OwnColumn): { row: OwnerRow; cell: Cell }[] {
    const index = this.#columns.references.length + this.#columns.own.indexOf(column);
    return rows.flatMap((row) => (row.cells[index] === "" ? [] : { row, cell: row.cells[index] ?? "" }));
  }

  #refuse(rows: OwnerRow[], key: string, fault: Pick<Invalid, "message">): void {
    const column = this.#columns.own.find((other) => other.key === key);
    const filled = column ? this.#filledIn(rows, column).map(({ row }) => row) : [];
    for (const { number } of filled.length > 0 ? filled : rows.slice(0, 1))
      this.errors.push(errorAt(number, key, fault));
  }

  /** A sheet may repeat a product on each of its variants' lines, with its values or without them. */
  #cellsIn(rows: OwnerRow[]): OwnCell[] {
    const { own: columns, foreign, context } = this.#columns;
    return columns.flatMap((column) => {
      const filled = this.#filledIn(rows, column);
      const [{ cell } = {}] = filled;
      if (cell === undefined) return [];
      if (filled.every((other) => other.cell === cell || comparable(other.cell) === comparable(cell)))
        return { column, cell, isForeign: foreign?.includes(column.key) };
      this.#refuse(
        rows,
        column.key,
        disagreement(
          filled.map(({ row }) => row),
          context.scope,
          "values",
        ),
      );
      return [];
    });
  }

  #write(rows: OwnerRow[], key: string, changesFor: () => MetafieldChange[]): void {
    try {
      this.after = withChanges(this.after, changesFor());
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      for (const [path, message] of Object.entries(error.errors))
        this.#refuse(rows, this.#columns.own.find((column) => column.key === path.split("/")[0])?.key ?? key, {
          message,
        });
    }
  }

  edit(rows: OwnerRow[], excluded: ResourceField[]): void {
    for (const group of Map.groupBy(this.#cellsIn(rows), ({ column }) => column.table.name).values()) {
      const cells = group as [OwnCell, ...OwnCell[]];
      const [{ column, cell }] = cells;
      const decoded = decodeColumn(this.after, column);
      const conflict = typeof cell === "object" && conflictIn(cell, writeOwn(this.#codec, column, decoded.rows));
      const read = conflict ? { key: column.key, fault: conflict } : readOwn(this.#codec, decoded, cells);
      if (!Array.isArray(read)) {
        this.#refuse(rows, read.key, read.fault);
        continue;
      }
      const changes = cells.flatMap((given) => changeIn(given.column, decoded.rows, read));
      if (changes.length === 0) continue;
      if (excluded.includes(column.field) && changes.some(({ kind }) => kind !== "cleared"))
        this.#refuse(rows, column.key, {
          message: `${column.field.label} doesn't apply to this ${this.#columns.context.scope.label.toLowerCase()}.`,
        });
      this.changes.push(...changes);
      this.#write(rows, column.key, () => contentChanges([decoded], { [decoded.table.name]: read }));
    }
  }

  translate(rows: OwnerRow[], locale: string | Invalid): void {
    if (locale instanceof Invalid) {
      this.errors.push(...rows.map(({ number }) => errorAt(number, LANGUAGE, locale)));
      return;
    }
    for (const given of this.#cellsIn(rows)) {
      const { key, field } = given.column;
      const read = readOwnTranslation(this.#codec, this.after, given, locale);
      if (read instanceof Invalid) this.#refuse(rows, key, read);
      else {
        this.changes.push(...read.changes);
        this.#write(rows, key, () => translationChanges(this.after, field, read.edits));
      }
    }
  }
}

/** `excluded` are the fields that don't apply to it. It must run within `CellCodec.run`. */
export function draftOwner(
  codec: CellCodec,
  columns: ValueColumns,
  content: ShopState,
  rows: OwnerRow[],
  excluded: ResourceField[],
): OwnerDraft {
  const drafter = new Drafter(codec, columns, content);
  const { localeOf } = columns;
  if (!localeOf) drafter.edit(rows, excluded);
  else
    for (const [locale, own] of Map.groupBy(rows, ({ cells }) => localeOf(tidy(cells.at(-1)))))
      drafter.translate(own, locale);
  return drafter;
}
