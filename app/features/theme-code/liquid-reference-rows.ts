// Which rows `gf_reference` means.
import { assign, block, type Lines } from "./liquid-parts";

/** Liquid for the index of the row with the reference's key, or -1 for one that is gone. */
export function indexOfKey(rowTable: string): string {
  return `${rowTable} | where: 'key', gf_reference.key | map: 'index' | first | default: -1`;
}

/** Runs `body` for the row `gf_index`, or for all rows where that is nil. `count` is Liquid for the number of rows. */
export function eachRow(count: string, body: Lines): Lines {
  return [
    assign("gf_first", "gf_index | default: 0 | at_least: 0"),
    assign("gf_last", `gf_index | default: ${count} | plus: 1 | at_most: ${count} | minus: 1`),
    ...block("for gf_row in (gf_first..gf_last)", body),
  ];
}
