import { exportedRows, upload } from "./transfer";

// "Blends" are the products that `extraProducts` adds.

const sheetFor = (count, cell) =>
  ["Handle,custom.features", ...Array.from({ length: count }, (_unused, number) => `blend-${number + 1},${cell}`)].join(
    "\n",
  );
export const startImport = async (shop, count, cell) =>
  (await (await upload(shop, "references:product", sheetFor(count, cell))).json()).job;
/** How many of the blends don't have this cell. */
export const lostCells = async (shop, cell) =>
  (await exportedRows(shop, "references:product")).filter((row) => row[1].startsWith("blend-") && row[3] !== cell)
    .length;
