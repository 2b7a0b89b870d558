import { define, defineReferenceField, field, saved, section, setRows } from "./merchant";
import { newShop } from "./test-shop";
import { setLanguages, translate } from "./translations";

export const rowKey = (index: number) => `row${String(index).padStart(5, "0")}`;

/** A section with a text, an icon and countries, translated in part, and the reference field `custom.picks`. */
export async function shopWithBadges(syntax = "native") {
  const shop = await newShop("empty");
  await setLanguages(shop, "en", "fr", "fr-CA");
  saved(await shop.act("set-syntax", { value: syntax }));
  const fields = [field("where", { type: "countries" }), field("badge"), field("icon", { type: "media" })];
  saved(await define(shop, section("badges", fields)));
  const id = await shop.firstId("files", "organic");
  const { node } = await shop.graphql(`{ node(id: "${id}") { ... on MediaImage { image { url } } } }`);
  const rows = [
    {
      badge: "North",
      where: { only: ["US", "CA"] },
      icon: [{ id, url: node.image.url, alt: "", width: 96, height: 96 }],
    },
    { badge: "Abroad", where: { except: ["US"] } },
    {},
    { badge: "<All>" },
    { badge: "Fifth" },
    { badge: "Sixth" },
  ];
  saved(await setRows(shop, "badges", rows));
  await translate(shop, "badges", [{ key: rowKey(0), values: { badge: "Nord" } }]);
  saved(await defineReferenceField(shop, {}));
  const type = syntax === "native" ? "json" : "json_string";
  const refer = (references: object[], key = "custom.picks") =>
    shop.write(key, { references }, { type, product: "green-tea" });
  return { shop, refer };
}
