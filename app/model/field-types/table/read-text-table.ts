import { lossOf } from "../shared/loss-of";
import { isTableRule } from "../shared/markdown-signs";
import { tabbedCells } from "../shared/tabbed-cells";

export interface ReadTable {
  lines: string[][];
  /** What a table can't hold, in the merchant's words. */
  dropped: string[];
}

export const TEXT_AROUND = "the surrounding text";

const FENCE = /^ *(```|~~~)[\w ]*(\n|$)/gm;

export const oneLine = (text: string): string => text.replaceAll(/\s+/g, " ").trim();
const hasBar = (line: string): boolean => /[|｜]/.test(line);
const isFramed = (line: string): boolean => /^\|.*\|$/.test(line);

/** Chinese and Japanese keyboards type a wide bar. Beside narrow ones, it is part of a cell's text. */
const withNarrowBars = (line: string): string => (line.includes("|") ? line : line.replaceAll("｜", "|")).trim();

function textAround(lines: string[]): string[] {
  return lossOf(
    TEXT_AROUND,
    lines.map((line) => line.replace(/^#+ /, "").replaceAll("**", "")),
  );
}

function readTabbed(text: string): ReadTable {
  const lines = tabbedCells(text).map((cells) => cells.map(oneLine));
  const header = lines.findIndex(({ length }) => length > 1);
  const titles = header > 0 && header < lines.length - 1 ? lines.splice(0, header) : [];
  return { lines, dropped: textAround(titles.flat()) };
}

/** Where the table is among the lines. With a rule under its header it is Markdown's, and ends where its bars do. */
function extentOf(lines: string[]): { start: number; end: number; hasRule: boolean } {
  const isHeader = (index: number): boolean => hasBar(lines[index] ?? "") && isTableRule(lines[index + 1] ?? "");
  // Further down, a line of single dashes is a row of empty values.
  const isPlainlyHeader = (index: number): boolean => isHeader(index) && /--|:/.test(lines[index + 1] ?? "");
  const followsRow = (index: number): boolean =>
    (isFramed(lines[index] ?? "") ? isFramed : hasBar)(lines[index - 1] ?? "");
  const first = lines.findIndex(hasBar);
  const header = isHeader(first)
    ? first
    : lines.findIndex((_line, index) => isPlainlyHeader(index) && !followsRow(index));
  if (header < 0) {
    const isBoxed = lines.filter(hasBar).every(isFramed);
    return { start: first, end: isBoxed ? lines.findLastIndex(hasBar) + 1 : lines.length, hasRule: false };
  }
  const startsAnother = (index: number): boolean =>
    isPlainlyHeader(index) && lines[index + 1]?.includes("---") === true;
  const end = lines.findIndex((line, index) => index > header + 1 && (!hasBar(line) || startsAnother(index)));
  return { start: header, end: end < 0 ? lines.length : end, hasRule: true };
}

function readBarred(lines: string[]): ReadTable {
  const { start, end, hasRule } = extentOf(lines);
  const rows = lines.slice(start, end).filter((_line, index) => !hasRule || index !== 1);
  // Without a frame, a bar at a line's start stands after an empty cell.
  const hasFrame = hasRule ? lines[start + 1]?.startsWith("|") : rows.filter(hasBar).every(isFramed);
  const cells = rows
    .map((line) => (hasFrame ? line.replace(/^\|/, "").replace(/(?<!\\)\|$/, "") : line).split(/(?<!\\)\|/))
    .map((line) => line.map((cell) => cell.replaceAll("\\|", "|").trim()));
  return { lines: cells, dropped: textAround(lines.toSpliced(start, end - start)) };
}

/**
 * A line for each row, with tabs or bars between its cells, also as Markdown writes it. In the app's own export all
 * but the bars is text, unless someone has put a Markdown table in its place. `isLiteral` says so.
 */
export function readTextTable(source: string, isOwnExport = false): ReadTable & { isLiteral?: true } {
  const whole = source.replace(/^\ufeff/, "").replaceAll(/\r\n?/g, "\n");
  const text = whole.replaceAll(FENCE, "").replace(/\n$/, "");
  const lines = text.split("\n").map(withNarrowBars).filter(Boolean);
  const [first = ""] = lines;
  const isMarkdown =
    lines.every(isFramed) || lines.some((line) => isTableRule(line) && /-{3}:? ?\||\|:?-/.test(line) && isFramed(line));
  if (isOwnExport && !isMarkdown && (hasBar(first) || !text.includes("\t")))
    return { lines: lines.map((line) => line.split("|")), dropped: [], isLiteral: true };
  const isBarred = hasBar(first) ? !first.includes("\t") : !text.includes("\t") && lines.filter(hasBar).length > 1;
  return isBarred ? readBarred(lines) : readTabbed(text);
}
