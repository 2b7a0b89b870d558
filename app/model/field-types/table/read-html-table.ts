import { defaultTreeAdapter as dom, type DefaultTreeAdapterTypes as Html } from "parse5";
import { attribute, elementsIn, isUnseen, styleOf, textIn } from "../shared/html-nodes";
import { numbersIn } from "../shared/list-numbers";
import { lossOf } from "../shared/loss-of";
import { parseHtml } from "../shared/parse-html";
import { spellMarks } from "../shared/spell-marks";
import { oneLine, TEXT_AROUND, type ReadTable } from "./read-text-table";
import { MAX_COLUMNS, MAX_ROWS } from "./type";

// The parser lets no such character through.
const BOUNDARY = "\0";

const named = (parent: Html.ParentNode, pattern: RegExp): Html.Element[] =>
  elementsIn(parent).filter((element) => pattern.test(element.tagName) && !isUnseen(element));
const textOf = (parent: Html.ParentNode): string => oneLine(parent.childNodes.map((node) => textIn(node)).join(""));
const cellsIn = (row: Html.Element): Html.Element[] => named(row, /^t[dh]$/);
const spanOf = (cell: Html.Element, name: string): number =>
  Math.max(1, Math.floor(Number(attribute(cell, name))) || 1);

/** Excel writes a span also where a long text only spills over the empty cells beside it. */
const isSpilled = (cell: Html.Element): boolean => /span/.test(styleOf(cell, "mso-ignore") ?? "");

/** One text across the table, such as a title or a note. */
function isBanner(row: Html.Element): boolean {
  const [first, ...others] = cellsIn(row);
  if (!first || spanOf(first, "colspan") === 1) return false;
  return others.length === 0 || (isSpilled(first) && others.every((cell) => textOf(cell) === ""));
}

/** A merged cell stands in each of those that it spans. Spans end just past what a table can hold. */
function linesIn(rows: Html.Element[]): string[][] {
  const lines = rows.map((): string[] => []);
  for (const [index, row] of rows.slice(0, MAX_ROWS + 2).entries()) {
    let column = 0;
    const isNote = lines[index]?.length === 0 && isBanner(row);
    for (const cell of cellsIn(row)) {
      while (lines[index]?.[column] !== undefined) column += 1;
      const end = Math.min(column + spanOf(cell, "colspan"), MAX_COLUMNS + 1);
      const text = textOf(cell);
      const repeated = isNote || isSpilled(cell) ? "" : text;
      const spanned = lines.slice(index, index + Math.min(spanOf(cell, "rowspan"), MAX_ROWS + 2));
      for (const [down, line] of spanned.entries())
        for (let covered = column; covered < end; covered += 1)
          line[covered] = down === 0 && covered === column ? text : repeated;
      column = end;
    }
  }
  return lines.map((line) => Array.from(line, (text: string | undefined) => text ?? ""));
}

/** Rewrites what is under `root` so that its bare text says the same, and names what that can't say. */
function flatten(root: Html.ParentNode): string[] {
  const dropped = spellMarks(root);
  for (const [item, number] of named(root, /^ol$/).flatMap((list) => [...numbersIn(list)]))
    item.childNodes.unshift(dom.createTextNode(`${number} `));
  const links = named(root, /^a$/).filter((link) => {
    const href = attribute(link, "href");
    return (
      href !== "" && !href.startsWith("#") && !/^(https?:\/\/|mailto:|tel:|)\/?$/.test(href.replace(textOf(link), ""))
    );
  });
  return [
    ...dropped,
    ...lossOf("the link on", links.map(textOf)),
    ...(named(root, /^(img|svg)$/).length > 0 ? ["images"] : []),
  ];
}

/** The first table that holds no other, since those only lay out a page. Nothing where there is none. */
export function readHtmlTable(html: string): ReadTable | undefined {
  if (!/<t(able|r)[\s>]/i.test(html)) return undefined;
  const fragment = parseHtml(/<table/i.test(html) ? html : `<table>${html}</table>`);
  const table = named(fragment, /^table$/).find(
    (candidate) => named(candidate, /^table$/).length === 0 && textOf(candidate) !== "",
  );
  if (!table) return undefined;
  const dropped = flatten(table);
  const rows = named(table, /^tr$/);
  // A title can't be the header, which names each column.
  const header = rows.findIndex((row) => !isBanner(row) && textOf(row) !== "");
  const above =
    header > 0 && header < rows.length - 1 && rows.slice(0, header).some(isBanner) ? rows.splice(0, header) : [];
  const titles = [...named(table, /^caption$/), ...above].map(textOf);
  const lines = linesIn(rows);
  table.childNodes = [dom.createTextNode(BOUNDARY)];
  const [before = "", after = ""] = textOf(fragment).split(BOUNDARY);
  return { lines, dropped: [...dropped, ...lossOf(TEXT_AROUND, [before, ...titles, after])] };
}

/** HTML without a table, as its lines of text. */
export function readHtmlLines(html: string): { text: string; dropped: string[] } {
  const fragment = parseHtml(html);
  const dropped = flatten(fragment);
  // Only the ends of elements part lines: a line break in the source is a space.
  const lines = fragment.childNodes
    .map((node) => textIn(node, 0, BOUNDARY))
    .join("")
    .split(BOUNDARY);
  const tidy = (line: string): string => line.split("\t").map(oneLine).join("\t");
  return {
    text: lines
      .map(tidy)
      .filter((line) => line.trim() !== "")
      .join("\n"),
    dropped,
  };
}
