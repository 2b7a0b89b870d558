import { describe, expect, test } from "vitest";
import { rowKey, shopWithBadges } from "../support/badges";
import { putField, putValues } from "../support/fields";
import { define, defineReferenceField, field, putGlobal, saved, section } from "../support/merchant";
import { codeForField, codeForGlobal, codeForReferenceField, textsIn } from "../support/theme-code";

const row = (index: number) => ({ section: "badges", index });
const keyed = (index: number) => ({ section: "badges", key: rowKey(index) });
const NO_COUNTRY = "{% assign localization = nil %}";
const REST = ["<All>", "Fifth", "Sixth"];

describe.each(["native", "accentuate"])("in %s syntax", (syntax) => {
  test("a row shows only in its countries, however it is reached, and the countries never do", async () => {
    const { shop, refer } = await shopWithBadges(syntax);
    const whole = await codeForGlobal(shop, "badges");
    const referenced = await codeForReferenceField(shop, "custom.picks");
    const column = [{ field: "badge" }, { field: "badge", index: 0 }, { field: "badge", index: 1 }];
    await refer([{ section: "badges" }, ...column, keyed(0), keyed(1), row(0), row(1), { field: "where" }]);
    const cases = [
      ["US", "", ["North"]],
      ["CA", "", ["North", "Abroad"]],
      ["DE", "", ["Abroad"]],
      ["US", NO_COUNTRY, ["North", "Abroad"]],
    ];
    for (const [country, start, shown] of cases) {
      const printed = async ({ liquid }) => textsIn(await shop.liquid(start + liquid, "green-tea", { country }));
      expect(await printed(whole)).toEqual([...shown, ...REST]);
      expect(await printed(referenced)).toEqual([shown, REST, shown, REST, shown, shown, shown].flat());
    }
    expect(whole.script).not.toContain("where");
    expect(referenced.script).toContain('["where"].includes(name)) continue');
  });

  test("a card shows three of its product's rows, each once, translated and by country", async () => {
    const { shop, refer } = await shopWithBadges(syntax);
    const badges = async (extras = {}) => {
      const { card } = await codeForGlobal(shop, "badges");
      expect(card.split("\n").length).toBeLessThan(30);
      return shop.liquid(`{%- assign card_product = product -%}${card}`, "green-tea", extras);
    };
    expect(await badges()).toBe("");
    const gone = [
      keyed(9),
      { ...keyed(9), index: 0 },
      row(9),
      row(-1),
      { section: "other" },
      { ...row(0), field: "icon" },
    ];
    await refer([...gone, row(1), row(2)]);
    expect(await badges()).toBe("");

    await refer([keyed(4), row(4), { section: "badges" }]);
    const html = await badges();
    expect(textsIn(html)).toEqual(["Fifth", "North", "<All>"]);
    expect(html.match(/<img[^>]*>/g)).toEqual([expect.stringMatching(/organic\.svg.* width="16" height="16"/)]);
    expect(textsIn(await badges({ locale: "fr-CA", country: "CA" }))).toEqual(["Fifth", "Nord", "Abroad"]);

    await refer([row(5)]);
    for (const name of ["two", "three", "four"]) {
      saved(await defineReferenceField(shop, { name }));
      await refer(name === "three" ? [] : [keyed(name === "two" ? 3 : 0)], `custom.${name}`);
      expect(textsIn(await badges())).toEqual(["Sixth", "<All>", ...(name === "four" ? ["North"] : [])]);
    }
  });
});

test("a product's own rows, and a section without rows, go by country too", async () => {
  const { shop, refer } = await shopWithBadges();
  const fields = [field("note"), field("note_where", { type: "countries" })];
  const values = { note: "Duty paid", note_where: { only: ["CA"] } };
  saved(await define(shop, section("customs", fields, { repeatable: false })));
  await putGlobal(shop, "customs", values);
  await refer([{ section: "customs" }, { field: "note" }]);
  await putField(shop, "custom.notes", { repeatable: true, fields });
  await putValues(shop, "green-tea", { "custom.notes": [{ values }, { values: { note: "Always" } }] });
  const codes = [
    await codeForGlobal(shop, "customs"),
    await codeForReferenceField(shop, "custom.picks"),
    await codeForField(shop, "custom.notes"),
  ];
  const printed = async (country: string) =>
    textsIn(await shop.liquid(codes.map(({ liquid }) => liquid).join(""), "green-tea", { country }));
  expect(await printed("US")).toEqual(["Always"]);
  expect(await printed("CA")).toEqual([...Array(4).fill("Duty paid"), "Always"]);
  expect(codes.map(({ card }) => card)).toEqual(["", "", ""]);
  expect(codes[2].script).not.toContain("note_where");

  saved(await define(shop, section("hidden", [field("secret")], { private: true })));
  expect((await codeForGlobal(shop, "hidden")).card).toBe("");
});
