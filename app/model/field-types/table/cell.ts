import { isObject } from "~/model/base/json";
import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "../shared/cell-forms";
import type { Grid } from "./type";
import { readHtmlTable, readTextTable } from "./read-table";
import { rendered, type Renderer } from "../shared/rendering";

export const TABLE_RENDERER: Renderer<ReturnType<typeof readHtmlTable>> = {
  name: "table",
  render: readHtmlTable,
  placeholder: { lines: [], hasMore: false },
};

/** Written as a line for each row, the header first, with `|` between its cells. */
const table: SheetForm<Grid> = {
  write(grid) {
    const lines = [grid.header, ...grid.rows];
    return lines.flat().some((text) => /^\{|[|\r\n]/.test(text))
      ? JSON.stringify(grid)
      : lines.map((line) => line.join(" | ").trim()).join("\n");
  },
  read(text, { isOwnExport, note }) {
    const json = jsonIn(text);
    if (isObject(json)) return json;
    const html = text.includes("<") ? rendered(TABLE_RENDERER, text) : undefined;
    if (html?.hasMore) note?.("Only the first table in the HTML is read. The text around it is left out.");
    const [header = [], ...rows] = html?.lines ?? readTextTable(text, isOwnExport);
    return { header, rows };
  },
};

export default table;
