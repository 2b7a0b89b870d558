import { foldText } from "~/model/base/compare-text";
import type { Json } from "~/model/base/json";
import { normalize } from "~/model/base/normalize";
import { decodeEntities } from "~/model/field-types/shared/entities";
import { formatNumber } from "~/model/field-types/shared/spelled-number";

/** A cell of which the file says more than its text. */
export interface RichCell {
  /** What it shows. */
  text: string;
  /** The number that it shows, and the currency or unit beside that. */
  number?: number;
  unit?: string;
  /** The date that it shows, as `2026-07-01` or `2026-07-01 09:30:00`, and the same with any time that it hides. */
  date?: string;
  moment?: string;
  /** The stored number and the format that it is shown in. */
  source?: [value: number, format: string];
  link?: string;
  /** Its text with the words that are bold, italic, struck, raised or lowered. */
  html?: string;
  /** The marks that `text` can't spell, in the merchant's words. */
  lost?: string[];
  /** A spreadsheet has dropped some of its digits. */
  isRounded?: true;
  /** From the grid: what an input gave, which needs no reading. For a list or a section it is the rows. */
  input?: Json;
  /** From the grid: the `shortHash` of the text that the merchant saw there. */
  replaces?: string;
}

/** A number only where a workbook says that it is one. Booleans are text. */
export type Cell = string | number | RichCell;

export interface SheetRow {
  /** As the spreadsheet numbers it. */
  number: number;
  cells: Cell[];
  /** In a CSV file, how many cells it has, empty ones included. */
  width?: number;
  /** The columns that only continue a cell that is merged with them from the left. */
  continued?: number[];
}

/** One way to read a file: a workbook's sheet, or text with one of the delimiters. */
export interface Reading {
  /** A sheet's name. */
  name?: string;
  description: string;
  /** Semicolons are what Excel writes where the comma is the decimal mark. */
  suggestsDecimalComma?: boolean;
  /** Without the empty ones. */
  rows: () => AsyncGenerator<SheetRow>;
}

export const MAX_ROWS = 250_000;
/** What Excel itself can have, empty rows included. */
export const MAX_ROW_NUMBER = 1_048_576;
export const TOO_MANY_ROWS = "The sheet has over 250,000 rows. Split it, and import each part.";
export const MAX_COLUMNS = 16_384;
export const MAX_ROW_CHARACTERS = 4_000_000;

const CLEAR = "[clear]";
export const MAX_EXCEL_CELL = 32_767;
/** Stands in for a value that doesn't fit an Excel cell. Like a blank, it changes nothing. */
export const TOO_LONG = "[too long for Excel]";
export const NOT_CALCULATED = "#NOT-CALCULATED!";

const FORMULA = /^'*[=+\-@\t\r＝＋－＠]/;
// From 100 billion on, Excel shows a number as six digits and an exponent, and saves it so in a CSV file.
const ROUNDED = /^'*-?\d([.,]\d{0,5})?E\+(1[1-9]|[2-9]\d)$/;
const SHEET_ERROR = /^#(N\/A|NAME\?|(DIV\/0|NULL|NUM|REF|VALUE|SPILL|CALC|ERROR|NOT-CALCULATED)!)$/;

export const looksRounded = (text: string): boolean => ROUNDED.test(text) && !text.startsWith("'");
const needsGuard = (text: string): boolean => FORMULA.test(text) || ROUNDED.test(text);

/** An apostrophe keeps a spreadsheet from running a CSV's cell. A workbook's cells are marked as text instead. */
export function guardFormula(text: string, isMarkedAsText = false): string {
  return needsGuard(text) && (!isMarkedAsText || text.startsWith("'")) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && needsGuard(text) ? text.slice(1) : text;
}

export function textOf(cell: Cell): string {
  return typeof cell === "object" ? cell.text : String(cell);
}

/** What may differ between two saves of the same cell. */
export function tidy(cell: Cell | undefined): string {
  if (typeof cell === "number") return formatNumber(cell);
  return textOf(cell ?? "")
    .replaceAll(/\r\n?/g, "\n")
    .replace(/^\u200b+/, "")
    .replace(/(?<!\u200b)\u200b+$/, "")
    .trim();
}

/** For comparing only: some programs save “é” as a letter and an accent, which is the same text. */
export function comparable(cell: Cell | undefined): string {
  return normalize(tidy(cell), "NFC");
}

export function isBlank(cell: Cell | undefined): boolean {
  return ["", TOO_LONG].includes(tidy(cell));
}

export function isClear(cell: Cell | undefined): boolean {
  return tidy(cell).toLowerCase() === CLEAR;
}

export function isSheetError(text: string): boolean {
  return SHEET_ERROR.test(text);
}

/** Whether a value would be taken for something other than itself, so that it is written after an apostrophe. */
export function isReserved(text: string): boolean {
  const bare = tidy(text).replace(/^'+/, "");
  return isClear(bare) || bare === TOO_LONG || isSheetError(bare);
}

export function fold(text: Cell): string {
  return foldText(decodeEntities(tidy(text)));
}

export function withoutTrailingBlanks(cells: Cell[]): Cell[] {
  return cells.slice(0, cells.findLastIndex((cell) => textOf(cell).trim() !== "") + 1);
}

/** Before the key of a field that doesn't exist yet, as the column that could become it. */
export const NEW_FIELD = "+";

/** Any words could become a field, so such a column says nothing about whether its row is the header. */
export const isKnown = (column: string | undefined): boolean => column !== undefined && !column.startsWith(NEW_FIELD);
