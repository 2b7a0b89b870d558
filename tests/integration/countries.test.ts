import { expect, test } from "vitest";
import { blankField } from "~/model/content/definitions/schema";
import { convertCell } from "~/model/content/values/convert-cell.server";
import { COUNTRY_CODES } from "~/model/field-types/countries/names";
import { putField } from "../support/fields";
import { define, field, saved, section } from "../support/merchant";
import { newShop } from "../support/test-shop";

const where = (name: string, details = {}) => field(name, { type: "countries", ...details });

test("a second, a repeatable and a private countries field are refused, in shared content and on products", async () => {
  const shop = await newShop("empty");
  const cases = [
    [[where("one"), where("two")], "type", "only one countries field"],
    [[field("one"), where("two", { repeatable: true })], "repeatable", "can't be repeatable"],
    [[field("one"), where("two", { private: true })], "private", "storefront must read it"],
  ];
  for (const [fields, path, message] of cases) {
    const { errors } = await define(shop, section("notes", fields, { repeatable: false }));
    expect(errors).toEqual({ [`fields.1.${path}`]: expect.stringContaining(message) });
    const refusal = await putField(shop, "custom.notes", { repeatable: false, fields });
    expect([refusal.status, JSON.stringify(refusal)]).toEqual([400, expect.stringContaining(message)]);
  }
  expect((await define(shop, where("alone", { repeatable: true }))).errors).toHaveProperty("repeatable");
  saved(await define(shop, section("notes", [where("two", { private: true })], { private: true })));
});

test("the template has a notice for every country, and no reference field", async () => {
  const shop = await newShop("empty");
  saved(await shop.act("apply-template", { name: "shipping_by_country" }));
  const rows = (await shop.proxy()).sections.shipping_by_country;
  expect(rows.map(({ values }) => values.shipping_by_country_countries)).toEqual([
    { only: ["US"] },
    { only: ["CA"] },
    { except: ["US", "CA"] },
  ]);
  expect(await shop.definitions("PRODUCT")).toEqual({});
});

test("every country becomes text and comes back, and other text is dropped", () => {
  const [text, tags, countries] = ["text", "tags", "countries"].map((type) => ({ ...blankField(), type }));
  expect(convertCell(countries, text, { only: ["US", "CA"] }).value).toBe("Only in United States, Canada");
  for (const value of [{ only: COUNTRY_CODES }, { except: COUNTRY_CODES }])
    expect(convertCell(text, countries, convertCell(countries, text, value).value).value).toEqual(value);
  expect(convertCell(tags, countries, ["US", "France"]).value).toEqual({ only: ["US", "FR"] });
  expect(convertCell(text, countries, "Soon")).toEqual({ value: null, loss: expect.stringContaining("dropped") });
});
