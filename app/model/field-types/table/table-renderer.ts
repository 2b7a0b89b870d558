import { looksLikeMarkdown } from "../shared/markdown-signs";
import { rendered, type Renderer } from "../shared/rendering";
import { readMarkdownCells } from "./markdown-cells";
import { readHtmlTable } from "./read-html-table";
import { readTextTable, type ReadTable } from "./read-text-table";

export const TABLE_RENDERER: Renderer<ReadTable | undefined> = {
  name: "table",
  render: (source) =>
    readHtmlTable(source) ?? (looksLikeMarkdown(source) ? readMarkdownCells(readTextTable(source)) : undefined),
  placeholder: { lines: [], dropped: [] },
};

/** From HTML, Markdown or plain lines, whichever it is. */
export function tableFrom(text: string, isOwnExport = false): ReadTable {
  const plain = readTextTable(text, isOwnExport);
  const hasMarkup = /<t(able|r)[\s>]/i.test(text) || (!plain.isLiteral && looksLikeMarkdown(text));
  return (hasMarkup ? rendered(TABLE_RENDERER, text) : undefined) ?? plain;
}
