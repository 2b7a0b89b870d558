import { NOT_CALCULATED, unguardFormula, type Cell } from "./sheet";

export interface RawCell {
  type?: string;
  style?: string;
  isFormula?: boolean;
  text: string;
}

export interface WorkbookFacts {
  strings: string[];
  /** By style, whether it shows a number as a date. */
  dateStyles: boolean[];
  countsFrom1904: boolean;
}

const BUILT_IN_DATES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
] as const;
const DAY_SECONDS = 86_400;
const LAST_DAY = 2_958_465;

export function isDateFormat(id: number, code: string | undefined): boolean {
  if (code === undefined) return BUILT_IN_DATES.some(([first, last]) => first <= id && id <= last);
  return /[dmyhs]/i.test(code.slice(0, 255).replaceAll(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ""));
}

/** XML can't hold every character, so a workbook writes some as `_x000D_`. */
export function unescapeText(text: string): string {
  return text.replaceAll(/_x([\da-f]{4})_/gi, (_escape, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export function escapeText(text: string): string {
  return text
    .toWellFormed()
    .replaceAll(/_(?=x[\da-f]{4}_)|(?![\n\t])[\p{Cc}\ufffe\uffff]/giu, (character) => {
      return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
    })
    .replaceAll(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function formatDate(serial: number, countsFrom1904: boolean): string {
  // Excel counts a 29 February 1900 that never was.
  const epoch = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, serial < 60 ? 31 : 30);
  const moment = new Date(epoch + Math.round(serial * DAY_SECONDS) * 1000).toISOString().slice(0, 19);
  return serial < 1 ? moment.slice(11).replace(/:00$/, "") : moment.replace("T00:00:00", "").replace("T", " ");
}

export function cellValue({ type, style, isFormula, text }: RawCell, facts: WorkbookFacts): Cell {
  if (text === "") return isFormula && type !== "str" ? NOT_CALCULATED : "";
  if (type === "s") return unguardFormula(facts.strings[Number(text)] ?? "");
  if (type === "b") return text === "1" ? "TRUE" : "FALSE";
  const number = type === undefined || type === "n" ? Number(text) : NaN;
  if (!Number.isFinite(number)) return unguardFormula(text);
  if (facts.dateStyles[Number(style ?? 0)] && number >= 0 && number <= LAST_DAY)
    return formatDate(number, facts.countsFrom1904);
  // Excel shows 15 digits, and what lies beyond them is noise from its arithmetic. A longer number has lost digits.
  return Math.abs(number) >= 1e15 ? number.toExponential(5).toUpperCase() : Number(number.toPrecision(15));
}
