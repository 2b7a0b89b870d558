import { define, field, saved, section, setRows } from "./merchant";
import type { TestShop } from "./test-shop";

export const HOSTILE = '</script><img src=x onerror="console.error(1)"> {{ shop.name }}';
const ESCAPED = HOSTILE.replaceAll("<", "&lt;").replaceAll(">", "&gt;");

/** For every field type: a value, the texts that a page then shows, and its public JSON where that isn't the value. */
export async function examplesFor(shop: TestShop) {
  const resource = async (list: string, query: string, handle: string, title: string, url: unknown) => {
    const id = await shop.firstId(list, query);
    return { value: [{ id, handle }], shows: [title], served: { id, title, url } };
  };
  const file = await shop.firstId("files", "organic");
  const { node } = await shop.graphql(`{ node(id: "${file}") { ... on MediaImage { image { url } } } }`);
  const measure = (unit: string, symbol: string) => ({
    value: { value: "2.5", unit },
    shows: [`2.5 ${symbol}`],
    served: { value: 2.5, unit, symbol },
  });
  const variant = await resource("productVariants", "250", "green-tea", "250 g", undefined);
  const text = (value: string) => ({ type: "text", value });
  return {
    text: { value: HOSTILE, shows: [HOSTILE] },
    multiline: { value: `One\n${HOSTILE}`, shows: ["One", HOSTILE] },
    multi_language: { value: { en: HOSTILE, fr: "Thé" }, shows: [HOSTILE], served: HOSTILE },
    rich_text: {
      value: {
        type: "root",
        children: [
          { type: "heading", level: 2, children: [text(HOSTILE)] },
          {
            type: "list",
            listType: "ordered",
            children: [
              {
                type: "list-item",
                children: [{ type: "link", url: "/pages/about", children: [{ ...text("Go"), bold: true }] }],
              },
            ],
          },
        ],
      },
      shows: [HOSTILE, "Go"],
      markup: '<ol><li><a href="/pages/about"><strong>Go</strong></a></li></ol>',
      served: {},
    },
    markdown: {
      value: { markdown: "**Bold** [x](javascript:a)<img src=/sandbox/ready onerror=console.error(1) alt=''>" },
      shows: ["Bold"],
      markup: "<strong>Bold</strong>",
      served: {},
    },
    html: { value: `<p><em>${ESCAPED}</em></p>`, shows: [HOSTILE], markup: "<p><em>", served: {} },
    boolean: { value: true, shows: ["Yes"] },
    selection: { value: HOSTILE, shows: [HOSTILE], rules: { choices: [HOSTILE] } },
    multi_selection: { value: ["S", HOSTILE], shows: [`S, ${HOSTILE}`], rules: { choices: ["S", HOSTILE] } },
    tags: { value: ["a", HOSTILE], shows: [`a, ${HOSTILE}`] },
    color: { value: "#1a7f5a", shows: ["#1a7f5a"] },
    integer: { value: "12", shows: ["12"], served: 12 },
    decimal: { value: "1.5", shows: ["1.5"], served: 1.5 },
    money: {
      value: { amount: "5.5", currency_code: "USD" },
      shows: ["5.50"],
      served: { amount: "5.50", currency_code: "USD" },
    },
    rating: {
      value: { value: "4.5", scale_min: "1", scale_max: "5" },
      shows: ["4.5 / 5"],
      served: { value: 4.5, scale_min: 1, scale_max: 5 },
    },
    weight: measure("kilograms", "kg"),
    volume: measure("us_pints", "US pt"),
    dimension: measure("inches", "in"),
    date: { value: "2026-07-01", shows: ["July 1, 2026"] },
    date_time: { value: "2026-07-01T12:00:00Z", shows: ["July 1, 2026"] },
    media: {
      value: [{ id: file, url: node.image.url, alt: HOSTILE, width: 96, height: 96 }],
      shows: [],
      markup: "organic.svg",
      served: { alt: HOSTILE, width: 96, height: 96, srcset: `${node.image.url}&width=96 96w` },
    },
    file: {
      value: [{ id: file, handle: "organic.svg" }],
      shows: [],
      markup: "organic.svg",
      served: { id: file, url: node.image.url },
    },
    url: {
      value: "https://example.com/?a=1&b=<2>",
      shows: ["https://example.com/?a=1&b=<2>"],
      markup: '<a href="https://example.com/',
    },
    link: {
      value: { text: HOSTILE, url: "mailto:a@example.com" },
      shows: [HOSTILE],
      markup: '<a href="mailto:a@example.com">',
    },
    product: await resource("products", "handle:plain-mug", "plain-mug", "Plain mug", "/products/plain-mug"),
    variant: {
      ...variant,
      served: { id: variant.served.id, title: "Green tea - 250 g" },
      markup: "/products/green-tea?variant=",
    },
    collection: await resource("collections", "handle:teas", "teas", "Teas", "/collections/teas"),
    page: await resource("pages", "handle:about", "about", "About us", "/pages/about"),
    blog: await resource("blogs", "", "journal", "Journal", "/blogs/journal"),
    article: await resource(
      "articles",
      "brew",
      "journal/how-to-brew",
      "How to brew green tea",
      "/blogs/journal/how-to-brew",
    ),
    metaobject: {
      ...(await resource("metaobjects", "misty", "misty-hill", "Misty Hill", null)),
      shows: ["isty"],
      rules: { metaobjectType: "garden" },
    },
    link_list: { value: ["main-menu"], shows: [], markup: "" },
    table: {
      value: { header: ["Size", HOSTILE], rows: [["S", "92"]] },
      shows: ["Size", HOSTILE, "S", "92"],
      markup: '<th scope="row">S</th>',
    },
    json: { value: JSON.stringify({ a: "<b>" }), shows: ['{"a":"<b>"}'], served: { a: "<b>" } },
    countries: { value: { only: ["US", "CA"] }, shows: [] },
  };
}

/** A countries field can't be a list, and nothing prints it. */
export const isShown = (type: string) => type !== "countries";

/** The types in groups that fit a section. */
export function inSections<Entry>(entries: Entry[]) {
  return { part_one: entries.slice(0, 20), part_two: entries.slice(20) };
}

/** Defines sections that hold every type, each with a full row and an empty one. Gives their names. */
export async function fillWithEveryType(shop: TestShop) {
  const parts = inSections(Object.entries(await examplesFor(shop)));
  for (const [name, part] of Object.entries(parts)) {
    const fields = part.map(([type, { rules }]) => field(`a_${type}`, { type, rules }));
    saved(await define(shop, section(name, fields)));
    saved(await setRows(shop, name, [Object.fromEntries(part.map(([type, { value }]) => [`a_${type}`, value])), {}]));
  }
  return Object.keys(parts);
}
