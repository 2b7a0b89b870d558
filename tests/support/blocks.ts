import { JSDOM } from "jsdom";
import { fillWithEveryType } from "./examples";
import { FAIR_TRADE, faq, openValues, saved, store, VEGAN, withCell } from "./merchant";
import { newShop, type TestShop } from "./test-shop";

/** The blocks in a page's HTML, as a visitor without JavaScript gets them. */
export async function printedBlocks(shop: TestShop, path = "/products/green-tea") {
  const page = JSDOM.fragment(await (await shop.sandbox(path)).text());
  return [...page.querySelectorAll("global-fields-block")];
}

/** Each block's tabs have its id in their name. */
export const withoutIds = (html: string) => html.replaceAll(/ name="\d* /g, ' name="');

/** Without the descriptions of badges, which show only on request. */
export function shownText(block: Element) {
  const copy = block.cloneNode(true) as Element;
  for (const description of copy.querySelectorAll(".gf-badges .gf-body")) description.remove();
  return copy.textContent;
}

/** The text of the first block, or null where that is left to the script. */
export async function printedText(shop: TestShop, path?: string) {
  const [block] = await printedBlocks(shop, path);
  return block?.hasAttribute("data-loading") ? null : block && shownText(block);
}

export const LAYOUTS = ["auto", "badges_filled", "cards", "accordion", "table", "plain", "tabs", "list", "downloads"];
export const MARKUP = '</li><img src=x onerror="console.error(1)"> {{ shop.name }} <!> &amp;';

/** After the demo's two blocks, the tea has one in each layout that is printed, and then one in each that isn't. */
export async function shopWithEveryForm() {
  const shop = await newShop("demo");
  await fillWithEveryType(shop);
  const { rows, save } = await openValues(shop, "features");
  saved(await save(withCell(rows, 1, { feature_title: MARKUP })));
  saved(await shop.act("rename", { from: "care_tips", to: "tips" }, {}));
  const { definitions } = await shop.proxy("/config?include=definitions");
  const references = [
    VEGAN,
    { section: "faq", index: 0, pin: "d2j6s9lu@0" },
    { section: "faq", index: 0, pin: "d2j6s9lu@5" },
    { ...FAIR_TRADE, index: 0 },
    { field: "care_tips", index: 1 },
    { field: "feature_title", index: 0, section: "faq" },
    // None of these shows anything.
    ...[
      null,
      7,
      { section: "features", key: "gone" },
      faq(-1),
      faq(99),
      faq("1"),
      faq(0.5),
      { field: "supplier_note" },
    ],
    ...[{ field: "shipping_notice", index: 0 }, { field: "tips", key: "x" }, { section: "size" }],
    ...Object.entries(definitions).map(([name, { type }]) => ({ [type === "section" ? "section" : "field"]: name })),
  ];
  await store(shop, "green-tea", ...references);
  for (const in_html of ["true", "false"])
    for (const layout of LAYOUTS) await shop.addBlock("product", "references", { layout, in_html });
  return { shop, references };
}
