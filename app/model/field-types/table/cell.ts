import { isObject } from "~/model/base/json";
import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "../shared/cell-forms";
import { tableFrom } from "./table-renderer";
import type { Grid } from "./type";

/** Written as a line for each row, the header first, with `|` between its cells. */
const table: SheetForm<Grid> = {
  write(grid) {
    const lines = [grid.header, ...grid.rows];
    // A single column has no narrow bar to tell that a wide one is text.
    const unclear = grid.header.length > 1 ? /^(\{|```|~~~)|[|\r\n]/ : /^(\{|```|~~~)|[|｜\r\n]/;
    return lines.flat().some((text) => unclear.test(text))
      ? JSON.stringify(grid)
      : lines.map((line) => line.join(" | ").trim()).join("\n");
  },
  read(text, { isOwnExport, note }) {
    const json = jsonIn(text);
    if (isObject(json)) return json;
    const { lines, dropped } = tableFrom(text, isOwnExport);
    if (dropped.length > 0) note?.(`A table can't hold ${dropped.join(", ")}, so that is left out.`);
    const [header = [], ...rows] = lines;
    return { header, rows };
  },
};

export default table;
