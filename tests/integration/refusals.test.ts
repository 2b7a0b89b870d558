import { expect, test } from "vitest";
import {
  define,
  FAIR_TRADE,
  field,
  adopt,
  openValues,
  point,
  redefine,
  saved,
  setValue,
  startAssigning,
  withCell,
} from "../support/merchant";
import { newShop } from "../support/test-shop";
import { dryRun, imported } from "../support/transfer";

const REFUSED = "Shopify refused this: This can't be saved right now.";

test.each([null, "CAPABILITY_VIOLATION"])(
  "a write refused with the code %s says so and changes nothing",
  async (code) => {
    const shop = await newShop("demo");
    const before = [await shop.metafields(), await shop.metafields("plain-mug")];
    await shop.faults({ refuseWrites: 2, refusalCode: code });
    expect(await setValue(shop, "shipping_notice", "New")).toEqual({ status: "invalid", errors: { "": REFUSED } });
    expect((await point(shop, "plain-mug", { "custom.features": [FAIR_TRADE] })).errors).toEqual({ "": REFUSED });
    expect([await shop.metafields(), await shop.metafields("plain-mug")]).toEqual(before);
  },
);

test.each([null, "LIMIT_REACHED"])("a bulk mutation refused with the code %s is written directly", async (code) => {
  const shop = await newShop("demo", { extraProducts: 260 });
  await shop.faults({ refuseBulkMutations: true, refusalCode: code });
  const rows = Array.from({ length: 25 }, (_unused, number) => `plot-${number},Plot`);
  const { id } = (
    await (
      await shop.request("imports?target=metaobject:garden", {
        method: "POST",
        body: ["Handle,Name", ...rows].join("\n"),
      })
    ).json()
  ).job;
  await expect.poll(async () => (await shop.api(`jobs/${id}`)).items.done).toBe(25);
  const job = await shop.finished(saved(await startAssigning(shop, { mode: "replace", entries: [FAIR_TRADE] })));
  expect([job.status, job.items.done]).toEqual(["done", 265]);
});

test("a lower limit for json_string is explained beside the column, in an import too", async () => {
  const shop = await newShop("legacy");
  saved(await adopt(shop));
  const before = await shop.metafields();
  await shop.faults({ maxJsonStringBytes: 65_536 });
  const { rows, save } = await openValues(shop, "faq");
  const long = "Tea. ".repeat(7000).trim();
  const edited = withCell(withCell(rows, 0, { faq_answer: long }), 1, { faq_answer: `${long}!` });
  const explained = expect.stringMatching(/Value is too long\. It takes 70,\d+ bytes.*65,536/);
  expect((await save(edited)).errors).toEqual({ faq_answer: explained });
  const job = await imported(shop, "section:faq", `faq_question,faq_answer\nA?,${long}\nB?,${long}!`, "in_use=remove");
  expect(job.errors.map(({ message }) => message)).toEqual([explained]);
  expect(await shop.metafields()).toEqual(before);
});

test("a conversion that Shopify refuses leaves the field its value and its definition", async () => {
  const shop = await newShop("empty");
  saved(await define(shop, field("pick", { type: "product" })));
  saved(await setValue(shop, "pick", [{ id: await shop.idOf("green-tea") }]));
  const before = [await shop.metafields(), await shop.definitions("SHOP")];
  await shop.faults({ refuseWrites: 1 });
  expect(await redefine(shop, "pick", () => ({ rules: { multiple: true } }), {})).toEqual({
    status: "failed",
    message: REFUSED,
  });
  expect([await shop.metafields(), await shop.definitions("SHOP")]).toEqual(before);
});

test("a negative measurement is refused before Shopify is asked", async () => {
  const shop = await newShop("empty");
  saved(await define(shop, field("parcel", { type: "weight" })));
  const { adminWrites } = await shop.stats();
  const { errors } = await setValue(shop, "parcel", { value: "-1", unit: "grams" });
  expect(Object.entries(errors)).toEqual([[expect.stringMatching(/^parcel/), "Enter 0 or more."]]);
  expect((await dryRun(shop, "globals", "Name,Value\nparcel,-1 g")).errors).toMatchObject([
    { message: expect.stringContaining("0 or more") },
  ]);
  expect((await shop.stats()).adminWrites).toBe(adminWrites);
  const sheet = "Handle,Altitude\nmisty-hill,-3 m";
  expect((await dryRun(shop, "metaobject:garden", sheet)).errors).toMatchObject([{ message: "Enter 0 or more." }]);
});

test("a volume is read with or without US_ before its unit, and a list, which is JSON, may hold a negative one", async () => {
  const shop = await newShop("empty");
  saved(await define(shop, field("sizes", { type: "volume", repeatable: true })));
  await shop.write("globals.sizes", [
    { value: 2, unit: "FLUID_OUNCES" },
    { value: -1, unit: "US_PINTS" },
  ]);
  const { rows, save } = await openValues(shop, "sizes");
  expect(rows.map(({ values }) => values.sizes)).toEqual([
    { value: "2", unit: "us_fluid_ounces" },
    { value: "-1", unit: "us_pints" },
  ]);
  saved(await save(withCell(rows, 1, { sizes: { value: "-2", unit: "liters" } })));
});
