import type { DefaultTreeAdapterTypes as Html } from "parse5";
import { attribute, elementsIn, isUnseen, textIn } from "../shared/html-nodes";
import { parseHtml } from "../shared/parse-html";
import { MAX_COLUMNS, MAX_ROWS } from "./type";

// A spreadsheet quotes only a cell that holds a line break or a quotation mark, so any other such mark is text.
const TABBED_CELL = /(?:"(?=(?:[^"\t]*\n|[^"\t]*""))(?!\s*"[\t\n])((?:[^"\t]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;
const MARKDOWN_RULE = /^\s*:?-+:?\s*$/;

const oneLine = (text: string): string => text.replaceAll(/\s+/g, " ").trim();
const named = (elements: Html.Element[], pattern: RegExp): Html.Element[] =>
  elements.filter((element) => pattern.test(element.tagName) && !isUnseen(element));

/** A cell that spans several stands in each of them. Spans end just past what a table can hold. */
function linesIn(table: Html.ParentNode): string[][] {
  const rows = named(elementsIn(table), /^tr$/);
  const lines = rows.map((): string[] => []);
  for (const [index, row] of rows.slice(0, MAX_ROWS + 2).entries()) {
    let column = 0;
    for (const cell of named(elementsIn(row), /^t[dh]$/)) {
      while (lines[index]?.[column] !== undefined) column += 1;
      const spanOf = (name: string): number => Math.max(1, Math.floor(Number(attribute(cell, name))) || 1);
      const end = Math.min(column + spanOf("colspan"), MAX_COLUMNS + 1);
      const text = oneLine(textIn(cell));
      for (const line of lines.slice(index, index + Math.min(spanOf("rowspan"), MAX_ROWS + 2)))
        for (let covered = column; covered < end; covered += 1) line[covered] = text;
      column = end;
    }
  }
  return lines.map((line) => Array.from(line, (text: string | undefined) => text ?? ""));
}

/** The first table that holds no other, since those only lay out a page. Nothing where there is none. */
export function readHtmlTable(html: string): { lines: string[][]; hasMore: boolean } | undefined {
  if (!/<t(able|r)[\s>]/i.test(html)) return undefined;
  const fragment = parseHtml(/<table/i.test(html) ? html : `<table>${html}</table>`);
  const table = named(elementsIn(fragment), /^table$/).find(
    (candidate) => named(elementsIn(candidate), /^table$/).length === 0 && textIn(candidate).trim() !== "",
  );
  if (!table) return undefined;
  const allText = oneLine(fragment.childNodes.map((node) => textIn(node)).join(""));
  return { lines: linesIn(table), hasMore: allText !== oneLine(textIn(table)) };
}

function readTabbed(text: string): string[][] {
  const lines: string[][] = [[]];
  for (const [, quoted, bare = "", end] of text.matchAll(TABBED_CELL)) {
    lines.at(-1)?.push(oneLine(quoted?.replaceAll('""', '"') ?? bare));
    if (!end) break;
    if (end === "\n") lines.push([]);
  }
  return lines;
}

/** Also as Markdown writes it, with bars at both ends and a rule under the header. */
function readBarred(text: string, isOwnExport: boolean): string[][] {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  const isFramed = lines.every((line) => /^\|.*\|$/.test(line.trim()));
  if (isOwnExport && !isFramed) return lines.map((line) => line.split("|"));
  return lines
    .map((line) => (isFramed ? line.trim().slice(1, -1) : line).split(/(?<!\\)\|/))
    .filter((cells, index) => index !== 1 || !cells.every((cell) => MARKDOWN_RULE.test(cell)))
    .map((cells) => cells.map((cell) => cell.replaceAll("\\|", "|").trim()));
}

/** A line for each row, with tabs or bars between its cells. */
export function readTextTable(source: string, isOwnExport = false): string[][] {
  const text = source
    .replace(/^\ufeff/, "")
    .replaceAll(/\r\n?/g, "\n")
    .replace(/\n$/, "");
  const [first = ""] = text.split("\n", 1);
  const isBarred = first.includes("|") && (isOwnExport || !first.includes("\t"));
  return isBarred || (isOwnExport && !text.includes("\t")) ? readBarred(text, isOwnExport) : readTabbed(text);
}
