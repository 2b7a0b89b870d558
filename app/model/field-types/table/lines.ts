import type { Json } from "~/model/base/json";
import type { Grid } from "./type";

/** The header and the rows, as the grid shows them. */
export function linesOf(value: Json): string[][] {
  const grid = value as Grid | null;
  return grid
    ? [grid.header, ...grid.rows]
    : [
        ["", ""],
        ["", ""],
      ];
}
