import { textIn } from "~/model/field-types/shared/html-nodes";
import { parseHtml } from "~/model/field-types/shared/parse-html";
import { spellMarks } from "~/model/field-types/shared/spell-marks";
import { escapeHtml } from "~/model/field-types/shared/text-to-html";
import { DAYS_UNTIL_1904, GENERAL, type NumberFormat } from "./number-formats";
import { MAX_EXCEL_CELL, NOT_CALCULATED, unguardFormula, type Cell, type RichCell } from "./sheet";
import type { XmlVisitor } from "./workbook-archive.server";

/** The elements within a cell, or within a shared string. */
export interface CellContent {
  value: string;
  formula?: string;
  /** Its own string. */
  inline: string | RichCell;
}

export interface WorkbookFacts {
  strings: (string | RichCell)[];
  /** By style. */
  formats: NumberFormat[];
  countsFrom1904: boolean;
}

const DAY_MS = 86_400_000;
const DAY_ZERO = Date.UTC(1899, 11, 30);
const MARKS = new Map(
  Object.entries({ b: ["strong"], i: ["em"], strike: ["s"], superscript: ["sup"], subscript: ["sub"] }),
);
const HYPERLINK = /^\s*HYPERLINK\(\s*"((?:[^"]|"")+)"\s*[,;)]/i;

/** XML can't hold every character, so a workbook writes some as `_x000D_`. */
function unescapeText(text: string): string {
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

/** Without its marks, 36¾ would read as 363/4. */
function withMarksSpelled(text: string, html: string): RichCell {
  if (!/<(s|su[bp])>/.test(html) || text.length > MAX_EXCEL_CELL) return { text, html };
  const root = parseHtml(html);
  const lost = spellMarks(root);
  return { text: root.childNodes.map((node) => textIn(node)).join(""), html, ...(lost.length > 0 && { lost }) };
}

/** Gathers a cell's content, without the pronunciation hints that Japanese Excel adds. */
export function contentCollector(): Required<XmlVisitor> & { take: () => CellContent } {
  let content: Omit<CellContent, "inline"> = { value: "" };
  let runs: { text: string; tags: string[] }[] = [];
  let tags: string[] = [];
  let current = "";
  let isInHint = false;
  return {
    open(name, { val = "1" }) {
      current = name;
      if (name === "rPh") isInHint = true;
      else if (name === "f") content.formula = "";
      else if (/^(1|true|su\w+)$/.test(val)) tags.push(...(MARKS.get(name === "vertAlign" ? val : name) ?? []));
    },
    close(name) {
      current = "";
      if (name === "rPh") isInHint = false;
      else if (name === "r") tags = [];
    },
    text(text) {
      if (current === "v") content.value += text;
      else if (current === "f") content.formula = `${content.formula ?? ""}${text}`;
      else if (current === "t" && !isInHint) runs.push({ text: unescapeText(text), tags });
    },
    take() {
      const text = runs.map((run) => run.text).join("");
      const html = runs.some((run) => run.tags.length > 0)
        ? runs.map((run) => run.tags.reduce((inner, tag) => `<${tag}>${inner}</${tag}>`, escapeHtml(run.text))).join("")
        : undefined;
      const taken = { ...content, inline: html ? withMarksSpelled(text, html) : text };
      content = { value: "" };
      runs = [];
      tags = [];
      return taken;
    },
  };
}

export function withLink(cell: Cell, link: string): RichCell {
  if (typeof cell === "object") return { ...cell, link };
  return { text: String(cell), link, ...(typeof cell === "number" && { number: cell }) };
}

function shownValue(type: string, format: NumberFormat, content: CellContent, facts: WorkbookFacts): Cell {
  const shownText = (text: string | RichCell): Cell =>
    typeof text === "string" ? text && format.text(unguardFormula(text)) : text;
  const value = content.value.trim();
  // Some programs write a string's value twice, and some in the wrong one of the two places.
  if (content.inline !== "" && (type === "inlineStr" || value === "")) return shownText(content.inline);
  if (value === "") return content.formula !== undefined && type !== "str" ? NOT_CALCULATED : "";
  if (type === "s") return shownText(facts.strings[Number(value)] ?? "");
  if (type === "b") return /^(1|true)$/i.test(value) ? "TRUE" : "FALSE";
  const days = type === "d" && format.isDate ? (Date.parse(`${value.replace(/Z$/, "")}Z`) - DAY_ZERO) / DAY_MS : NaN;
  const number = type === "n" ? Number(value) : days - (facts.countsFrom1904 ? DAYS_UNTIL_1904 : 0);
  return Number.isFinite(number) ? format.number(number) : shownText(unescapeText(content.value));
}

/** `t` is the cell's type and `s` its style. */
export function cellValue(
  { t = "n", s = "0" }: { t?: string; s?: string },
  content: CellContent,
  facts: WorkbookFacts,
): Cell {
  const cell = shownValue(t, facts.formats[Number(s)] ?? GENERAL, content, facts);
  const link = HYPERLINK.exec(content.formula ?? "")?.[1]?.replaceAll('""', '"');
  return link && !link.startsWith("#") ? withLink(cell, link) : cell;
}
