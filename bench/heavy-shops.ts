// The shops and files with which the neighbours benchmark keeps the app busy.
import { install } from "../sandbox/installation.ts";
import { putMetafield } from "../sandbox/metafields/metafield-store.ts";
import type { Platform } from "../sandbox/platform.ts";
import { seedShop } from "../sandbox/seeds/seed-shop.ts";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import { resourcesOf, shopOwner } from "../sandbox/shops/shop.ts";

const PARAGRAPHS = {
  markdown: (mark: string) =>
    `## Step ${mark}\n\nSteep **two grams** for *three minutes*, as [the guide](/pages/tea) says.\n\n- Warm the pot\n- Pour slowly\n\n`,
  rich_text: (mark: string) =>
    `<h2>Step ${mark}</h2><p>Steep <b>two grams</b> for <i>three minutes</i>, as <a href='/pages/tea'>the guide</a> says.</p>`,
  multiline: (mark: string) =>
    `Step ${mark}. Steep two grams for three minutes, as the guide says, and then warm the pot and pour slowly.\n`,
};

export type TextType = keyof typeof PARAGRAPHS;

/** No two with different marks are the same, so no cache can help. */
export function textOf(type: TextType, mark: string, length: number): string {
  const paragraph = PARAGRAPHS[type](mark);
  return paragraph.repeat(Math.round(length / paragraph.length)).trim();
}

export function times<Item>(length: number, item: (index: number) => Item): Item[] {
  return Array.from({ length }, (_unused, index) => item(index));
}

async function addShopWith(
  platform: Platform,
  schema: object,
  values: Record<string, unknown>,
  extraProducts = 0,
): Promise<Shop> {
  const ordinal = platform.shops.size;
  const shop = platform.shops.add(
    seedShop({ name: `heavy-${ordinal}`, seed: "empty", extraProducts }, { port: platform.port, ordinal }),
  );
  const put = (namespace: string, key: string, content: unknown, owner = shopOwner(shop)): unknown =>
    putMetafield(shop, owner, { namespace, key, type: "json", value: JSON.stringify(content) });
  put("global_fields", "schema", { formatVersion: 1, ...schema });
  for (const [key, value] of Object.entries(values)) put("globals", key, value);
  if (extraProducts > 0)
    for (const product of resourcesOf(shop, "Product"))
      put("custom", "notes", { references: [{ section: "notes" }] }, product);
  await install(platform, shop);
  return shop;
}

const field = (name: string, type: string): object => ({ kind: "field", name, label: name, type });
const notes = (fields: object[]): object => ({
  kind: "section",
  name: "notes",
  label: "Notes",
  repeatable: true,
  fields,
});

/** An empty section, `notes`, with the fields `body_0`, `body_1` and so on. */
export function shopWithSection(platform: Platform, type: TextType, fields = 1): Promise<Shop> {
  return addShopWith(platform, { globals: [notes(times(fields, (index) => field(`body_${index}`, type)))] }, {});
}

/** The fields `page_0`, `page_1` and so on, each with 5 KB. */
export function shopWithMarkdown(platform: Platform, fields: number): Promise<Shop> {
  const names = times(fields, (index) => `page_${index}`);
  const valueFor = (name: string): object => {
    const markdown = textOf("markdown", `${platform.shops.size}-${name}`, 5000);
    return { markdown, html: `<p>${markdown}</p>` };
  };
  const values = Object.fromEntries(names.map((name) => [name, valueFor(name)]));
  return addShopWith(platform, { globals: names.map((name) => field(name, "markdown")) }, values);
}

/** Fifty products that each show a section of 500 rows and half a megabyte. */
export function shopWithLargeAnswers(platform: Platform): Promise<Shop> {
  const names = times(4, (index) => `body_${index}`);
  const columns = names.map((name) => [name, times(500, (row) => textOf("multiline", `${name}-${row}`, 220))] as const);
  const schema = {
    globals: [notes(names.map((name) => field(name, "multiline")))],
    referenceFields: [{ scope: "product", namespace: "custom", name: "notes", label: "Notes" }],
  };
  const rowTable = times(500, (index) => ({ key: `key${index}`, index }));
  return addShopWith(platform, schema, { notes: rowTable, ...Object.fromEntries(columns) }, 50);
}

export function sheetOf(
  type: TextType,
  { rows, columns = 1, length }: { rows: number; columns?: number; length: number },
): string {
  const lines = times(rows, (row) =>
    times(columns, (column) => `"${textOf(type, `${row}-${column}`, length)}"`).join(),
  );
  return [times(columns, (column) => `body_${column}`).join(), ...lines].join("\n");
}
