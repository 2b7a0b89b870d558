// A rule's entry may choose its row by a column, so that one rule serves every vendor.
import { foldText } from "~/model/base/compare-text";
import type { Json } from "~/model/base/json";
import { CONDITION_LABELS, matchOf, type FieldDefinition, type RowMatch } from "../definitions/schema";
import { parseReference, type Reference } from "../public/resolve";
import type { Pins } from "../references/pins";
import { cellOf, isEmptyCell, rowId, rowTitle, summarizeCell, type Row } from "../values/tables";
import { tagsIn, type ProductFacts } from "./conditions";

interface MatchedRow {
  title: string;
  reference: Reference;
  /** The vendors, product types or tags that it is for. */
  texts: string[];
  /** Its other cells are all empty. */
  isBare: boolean;
}

function textsIn(field: FieldDefinition, row: Row, { by }: RowMatch): string[] {
  const cell = cellOf(row, field);
  const isWords = Array.isArray(cell) && cell.every((item) => typeof item === "string");
  const texts = isWords
    ? cell
    : field.type === "multiline" && typeof cell === "string"
      ? cell.split("\n")
      : [summarizeCell(field, cell)];
  return texts.flatMap((text) => (by === "tag" ? tagsIn(text) : text.trim() || []));
}

/** One entry's section, looked up by its matching column. A product costs the same however many rows there are. */
export class RowMatcher {
  readonly match: RowMatch;
  readonly field: FieldDefinition;
  readonly sectionLabel: string;
  readonly rows: MatchedRow[];
  /** By folded text, the positions of its rows. */
  readonly #positions = new Map<string, number[]>();

  private constructor(match: RowMatch, field: FieldDefinition, sectionLabel: string, rows: MatchedRow[]) {
    [this.match, this.field, this.sectionLabel, this.rows] = [match, field, sectionLabel, rows];
    for (const [position, { texts }] of rows.entries())
      for (const text of texts.map(foldText))
        this.#positions.set(text, [...(this.#positions.get(text) ?? []), position]);
  }

  /** Nothing for an entry without a match, or one whose section or column is gone. */
  static of(pins: Pins, entry: Json): RowMatcher | undefined {
    const [match, whole] = [matchOf(entry), parseReference(entry)];
    if (!match || !whole || !("section" in whole) || whole.index !== undefined || whole.key !== undefined)
      return undefined;
    const { table, rows = [] } = pins.tableOf(whole.section)?.decoded ?? {};
    const field = table?.hasRowKeys ? table.fields.find(({ name }) => name === match.field) : undefined;
    if (!table || !field) return undefined;
    const references = pins.rowsOf(whole);
    const matched = rows.map((row) => ({
      title: rowTitle(table, row),
      texts: textsIn(field, row, match),
      isBare:
        table.fields.length > 1 && table.fields.every((other) => other === field || isEmptyCell(cellOf(row, other))),
      reference: references.get(rowId(row)) ?? whole,
    }));
    return new RowMatcher(match, field, table.label, matched);
  }

  /** The positions of the rows for any of these vendors, product types or tags, in the section's order. */
  positionsFor(texts: string[]): number[] {
    return [...new Set(texts.flatMap((text) => this.#positions.get(foldText(text)) ?? []))].sort((a, b) => a - b);
  }

  /** Those of these vendors, product types or tags that have no row. */
  lackingAmong(texts: string[]): string[] {
    return texts.filter((text) => !this.#positions.has(foldText(text)));
  }

  hasRowFor(facts: ProductFacts): boolean {
    return this.positionsFor(facts[this.match.by]).length > 0;
  }

  /** Such as "the row of Brands whose Name is the product's vendor". */
  get description(): string {
    const what =
      this.match.by === "tag"
        ? "one of the product's tags"
        : `the product's ${CONDITION_LABELS[this.match.by].toLowerCase()}`;
    return `the row of ${this.sectionLabel} whose ${this.field.label} is ${what}`;
  }
}
