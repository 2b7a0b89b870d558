import { install } from "../sandbox/installation.ts";
import { putMetafield } from "../sandbox/metafields/metafield-store.ts";
import { originOf, type Platform } from "../sandbox/platform.ts";
import { seedShop } from "../sandbox/seeds/seed-shop.ts";
import { shopOwner } from "../sandbox/shops/shop.ts";

const COLUMNS: Record<string, (row: number) => unknown> = {
  text: (row) => `Row number ${row + 1}`,
  multiline: (row) => `A description of row ${row + 1}.\nIt has a second line.`,
  integer: (row) => row,
  decimal: (row) => `${row}.5`,
  boolean: (row) => row % 2 === 0,
  url: (row) => `https://example.com/pages/${row}`,
  date: () => "2026-07-01",
  tags: () => ["one", "two"],
};

/** A shop with one section, `table`, of eight fields. Gives the address of its editor. */
export async function addShopWithRows(platform: Platform, rows: number): Promise<string> {
  const name = `rows-${rows}`;
  const shop = platform.shops.add(
    seedShop({ name, seed: "empty" }, { port: platform.port, ordinal: platform.shops.size }),
  );
  const put = (namespace: string, key: string, content: unknown): unknown =>
    putMetafield(shop, shopOwner(shop), { namespace, key, type: "json", value: JSON.stringify(content) });
  const column = (cell: (row: number) => unknown): unknown[] =>
    Array.from({ length: rows }, (_unused, row) => cell(row));

  const fields = Object.keys(COLUMNS).map((type) => ({ kind: "field", name: `a_${type}`, label: type, type }));
  put("global_fields", "schema", {
    formatVersion: 1,
    globals: [{ kind: "section", name: "table", label: "Table", repeatable: true, fields }],
  });
  put(
    "globals",
    "table",
    column((index) => ({ key: `key${index}`, index })),
  );
  for (const [type, cell] of Object.entries(COLUMNS)) put("globals", `a_${type}`, column(cell));
  await install(platform, shop);
  return `${originOf(platform, name)}/admin/apps/global-fields/app/globals/table`;
}
