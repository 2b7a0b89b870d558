import { shortHash } from "~/model/content/codec/item-keys";
import { PLUS } from "./fields";
import { saved } from "./merchant";
import { newShop, type TestShop } from "./test-shop";

const scopeOf = (source: string, owner: string) =>
  owner.includes("ProductVariant") ? "variant" : source.split(":")[0];

/** By owner and column, the text that the grid shows. */
export async function gridTexts(shop: TestShop, source: string, columns: string[], list = {}) {
  const { rows } = saved(await shop.act("read-grid", { source, columns, list, after: null }));
  return Object.fromEntries(
    rows.map(({ id, cells }) => [id, Object.fromEntries(cells.map((cell, index) => [columns[index], cell?.text]))]),
  );
}

/** Types into cells, by owner and key, and saves. `meanwhile` runs after the grid has loaded them. */
export async function saveCells(shop: TestShop, source: string, edits: object, meanwhile?: () => Promise<unknown>) {
  const typed = Object.entries(edits).map(([owner, cells]) => ({
    owner,
    cells: Object.entries(cells).map(([key, text]) => ({ column: `${scopeOf(source, owner)}:${key}`, text })),
  }));
  const loaded = await gridTexts(shop, source, [
    ...new Set(typed.flatMap(({ cells }) => cells.map(({ column }) => column))),
  ]);
  await meanwhile?.();
  const rows = typed.map(({ owner, cells }) => ({
    owner,
    isNew: !loaded[owner],
    cells: cells.map((cell) => ({ ...cell, replaces: shortHash(loaded[owner]?.[cell.column] ?? "") })),
  }));
  const job = saved(await shop.act("save-grid", { source, rows }));
  if (job.status !== "done") await shop.finished(job);
  return { id: job.id, ...saved(await shop.act("read-grid-report", { id: job.id })) };
}

async function whenIndexed(shop: TestShop, path: string, init?: RequestInit) {
  for (;;) {
    const answer = await shop.api(path, init);
    if (!answer.job) return answer;
    await shop.finished(answer.job);
  }
}

export function searched(shop: TestShop, q: string, query = "") {
  return whenIndexed(shop, `search?q=${encodeURIComponent(q)}&${query}`);
}

export function previewedReplace(shop: TestShop, body: object) {
  return whenIndexed(shop, "replace?dry_run=1", { method: "POST", body: JSON.stringify(body) });
}

export async function replaced(shop: TestShop, body: object) {
  return shop.finished((await shop.api("replace", { method: "POST", body: JSON.stringify(body) })).job);
}

/** A copy of the demo with its tasting notes, strength and brewing steps. */
export const teaShop = (extraProducts?: number) => newShop("demo", { ...PLUS, productFields: true, extraProducts });
