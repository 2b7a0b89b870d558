import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import type ExcelJS from "exceljs";
import { saved } from "./merchant";
import type { TestShop } from "./test-shop";

export const NO_CHANGES = { changes: [], errors: [] };

export async function newKey(shop: TestShop, details = {}) {
  return saved(await shop.act("create-key", { name: "Sync", mayWrite: true, mayReadCustomers: false, ...details })).key;
}

export async function exported(shop: TestShop, target: string, format = "csv", query = "") {
  let response = await shop.request(`exports?target=${target}&format=${format}&${query}`);
  if (response.status === 202)
    response = await shop.request(`exports/${(await shop.finished((await response.json()).job)).id}`);
  if (!response.ok) throw new Error(await response.text());
  return Buffer.from(await response.arrayBuffer());
}

export async function exportedRows(shop: TestShop, target: string) {
  return parse(await exported(shop, target), { bom: true });
}

export function upload(shop: TestShop, target: string, body: string | Buffer, query = "") {
  return shop.request(`imports?target=${target}&${query}`, { method: "POST", body });
}

export async function dryRun(shop: TestShop, target: string, body: string | Buffer, query = "") {
  return (await upload(shop, target, body, `dry_run=1&${query}`)).json();
}

export async function imported(shop: TestShop, target: string, body: string | Buffer, query = "") {
  const response = await upload(shop, target, body, query);
  if (response.status !== 202) throw new Error(await response.text());
  return shop.finished((await response.json()).job);
}

/** As the admin does it: a preview now, and its run later. */
export async function previewed(shop: TestShop, target: string, body: string | Buffer, query = "") {
  const { id } = await imported(shop, target, body, `dry_run=1&async=1&in_use=remove&${query}`);
  return { id, run: async (choose?: object) => shop.finished(saved(await shop.act("run-import", { id }, choose))) };
}

export async function undone(shop: TestShop, { id }: { id: string }, choose = {}) {
  return shop.finished(saved(await shop.act("undo-import", { id }, choose)));
}

/** Written by a library that shares nothing with the app's reader. */
export async function workbook(sheets: Record<string, unknown[][]>, adjust?: (book: ExcelJS.Workbook) => void) {
  // Slow to load, and most files that import this one make no workbook.
  const book = new (await import("exceljs")).default.Workbook();
  for (const [name, rows] of Object.entries(sheets)) book.addWorksheet(name).addRows(rows);
  adjust?.(book);
  return Buffer.from(await book.xlsx.writeBuffer());
}

export const fixture = (name: string) => readFileSync(`tests/fixtures/imports/${name}`);
