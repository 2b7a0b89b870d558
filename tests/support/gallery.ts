import { define, field, saved, section, setRows } from "./merchant";
import { newShop } from "./test-shop";
import { setLanguages, translate } from "./translations";

/** The block for each layout, with content that suits it. */
export const GALLERY = [
  { global_name: "features", layout: "badges" },
  { global_name: "features", layout: "badges_filled" },
  { global_name: "features", layout: "badges_stacked" },
  { global_name: "faq", layout: "accordion", first_open: "true" },
  { global_name: "care", layout: "accordion_plus" },
  { global_name: "care", layout: "tabs" },
  { global_name: "care", layout: "cards" },
  { global_name: "facts", layout: "list" },
  { global_name: "tins", layout: "table" },
  { global_name: "tins", layout: "cards" },
  { global_name: "size_guides", layout: "plain" },
  { global_name: "manuals", layout: "downloads" },
  { global_name: "size_guides", layout: "plain", opens: "popup" },
  { global_name: "faq", layout: "accordion", opens: "drawer" },
];

/** A shop whose page /pages/about has every layout, printed by the server. It also sells in Arabic. */
export async function shopWithGallery() {
  const shop = await newShop("empty");
  await setLanguages(shop, "en", "ar");
  for (const name of ["features", "faq", "care", "size_guides"]) saved(await shop.act("apply-template", { name }));
  const column = (name, label, type = "text", details = {}) => field(name, { label, type, ...details });
  const sections = {
    facts: [
      [column("fact", "Name"), column("fact_value", "Value")],
      [
        ["Origin", "Shizuoka, Japan"],
        ["Harvest", "First flush, April to May"],
      ],
    ],
    tins: [
      [
        column("tin", "Tin"),
        column("tin_cups", "Cups"),
        column("tin_width", "Width", "dimension"),
        column("tin_color", "Color", "color"),
        column("tin_weight", "Grams", "decimal", { rules: { decimals: "2" } }),
      ],
      [
        ["Small", "35–40", { value: "8", unit: "centimeters" }, "#3f7d5a", "100"],
        ["Large", "90–100", { value: "10", unit: "centimeters" }, "#b5533c", "1250.5"],
      ],
    ],
    manuals: [
      [column("manual", "Title"), column("manual_file", "File", "file")],
      [["Brewing guide", [{ id: await shop.firstId("files", "brewing"), handle: "brewing-guide.txt" }]]],
    ],
  };
  for (const [name, [fields, rows]] of Object.entries(sections)) {
    saved(await define(shop, section(name, fields, { label: name[0].toUpperCase() + name.slice(1) })));
    const named = rows.map((cells) => Object.fromEntries(cells.map((cell, index) => [fields[index].name, cell])));
    saved(await setRows(shop, name, named));
  }
  const [[first], [guide]] = await Promise.all(
    ["faq", "size_guides"].map(async (name) => (await shop.api(`globals/${name}`)).value),
  );
  const inArabic = { locale: "ar" };
  await translate(shop, "faq", [{ key: first.key, values: { faq_question: "DHL يوصل طلبك خلال يومين؟" } }], inArabic);
  const sizes = { header: ["المقاس", "الصدر (cm)", "الخصر (cm)"], rows: [["S", "86–90", "70"]] };
  await translate(shop, "size_guides", [{ key: guide.key, values: { size_guide_table: sizes } }], inArabic);
  for (const settings of GALLERY) await shop.addBlock("page", "global", { ...settings, in_html: "true" });
  return shop;
}
