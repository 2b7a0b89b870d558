import { isObject } from "~/model/base/json";
import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "../shared/cell-forms";
import type { Grid } from "./type";

/** A line for each row, the header first, with `|` between its cells. */
const table: SheetForm<Grid> = {
  write(grid) {
    const lines = [grid.header, ...grid.rows];
    return lines.flat().some((text) => /^\{|[|\r\n]/.test(text))
      ? JSON.stringify(grid)
      : lines.map((line) => line.join(" | ").trim()).join("\n");
  },
  read(text) {
    const json = jsonIn(text);
    const [header = [], ...rows] = text.split("\n").map((line) => line.split("|"));
    return isObject(json) ? json : { header, rows };
  },
};

export default table;
