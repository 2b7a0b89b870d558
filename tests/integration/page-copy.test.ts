import { expect, test } from "vitest";
import { printedBlocks, printedText, shownText } from "../support/blocks";
import {
  adoptAsPublic,
  define,
  field,
  openValues,
  ORGANIC,
  redefine,
  saved,
  section,
  setRows,
  setValue,
  store,
  withCell,
} from "../support/merchant";
import { newShop } from "../support/test-shop";

const copyOf = async (shop) => JSON.stringify(await shop.control("app-data"));
const health = async (shop) => (await shop.page("/app/health", "app.health._index")).pageCopy;
const makePrivate = (shop) =>
  redefine(shop, "features", ({ fields }) => ({ fields: fields.with(1, { ...fields[1], private: true }) }), {});

async function retitle(shop, title: string) {
  const { rows, save } = await openValues(shop, "features");
  return saved(await save(withCell(rows, 0, { feature_title: title })));
}

test("the copy is there after an install, follows a save in one write, and is rebuilt after a reinstall", async () => {
  const shop = await newShop("demo");
  expect(await printedText(shop)).toBe("OrganicVegan");
  expect(await copyOf(shop)).not.toMatch(/Net 30|supplier/i);
  const { appDataWrites } = await shop.stats();
  await retitle(shop, "Bio");
  expect([await printedText(shop), (await shop.stats()).appDataWrites]).toEqual(["BioVegan", appDataWrites + 1]);

  await shop.control("installation", { installed: false });
  expect(await copyOf(shop)).toBe("{}");
  await shop.control("installation", { installed: true });
  await expect.poll(() => printedText(shop)).toBe("BioVegan");
});

test("the block for one global prints only when it is switched on, and the product's can be switched off", async () => {
  const shop = await newShop("demo");
  await shop.addBlock("product", "global", { global_name: "Shipping Notice", in_html: "true" });
  await shop.addBlock("product", "references", { in_html: "false" });
  const texts = (await printedBlocks(shop)).map(shownText);
  expect(texts).toEqual(["OrganicVegan", "", "Free shipping over $50", ""]);
});

test("nothing is written before adoption", async () => {
  const shop = await newShop("legacy");
  await health(shop);
  await shop.proxy();
  expect((await shop.stats()).appDataWrites).toBe(0);
  await adoptAsPublic(shop);
  await expect.poll(() => copyOf(shop)).toContain("Organic");
});

test("what is made private has left the copy when the save is acknowledged, and otherwise the save isn't", async () => {
  const [shop, refusing] = [await newShop("demo"), await newShop("demo")];
  expect(await copyOf(shop)).toContain("synthetic");
  saved(await makePrivate(shop));
  expect([(await copyOf(shop)).includes("synthetic"), await printedText(shop)]).toEqual([false, "OrganicVegan"]);

  await refusing.faults({ refuseAppData: true });
  expect(await makePrivate(refusing)).toMatchObject({ status: "failed", message: expect.stringContaining("pages") });
  expect(JSON.stringify(await refusing.proxy())).not.toContain("synthetic");
  await refusing.faults({ refuseAppData: false });
  await expect.poll(() => copyOf(refusing)).not.toContain("synthetic");
});

test("a failed write doesn't fail the save, shows in Health, and is tried again", async () => {
  const shop = await newShop("demo");
  await shop.faults({ refuseAppData: true });
  await retitle(shop, "Bio");
  expect([await printedText(shop), (await health(shop)).error]).toEqual(["OrganicVegan", expect.any(String)]);
  await shop.faults({ refuseAppData: false });
  await expect.poll(() => printedText(shop)).toBe("BioVegan");
  expect((await health(shop)).error).toBeNull();
});

test("an outside change, an unpublished product and a copy that differs each lead to a rebuild", async () => {
  const shop = await newShop("demo");
  saved(await define(shop, field("pairing", { type: "product" })));
  saved(await setValue(shop, "pairing", [await shop.idOf("plain-mug")]));
  expect(await copyOf(shop)).toContain("Plain mug");
  await shop.updateProduct("plain-mug", { status: "DRAFT" });
  await expect.poll(() => copyOf(shop)).not.toContain("Plain mug");

  await shop.write("globals.feature_title", ["Outside", "Vegan", "Fair trade"]);
  await health(shop);
  expect(await printedText(shop)).toBe("OutsideVegan");

  await shop.control("app-data", { key: "index", value: "{}" });
  await health(shop);
  expect(await printedText(shop)).toBe("OutsideVegan");
});

test("a section that is too large for the copy is left to the script, and Health says so", async () => {
  const shop = await newShop("demo");
  saved(await define(shop, section("notes", [field("one"), field("two"), field("three")])));
  const text = "Tea ".repeat(12_000);
  saved(await setRows(shop, "notes", [{ one: text, two: text, three: text }]));
  await store(shop, "green-tea", ORGANIC, { section: "notes" });
  expect([await printedText(shop), (await health(shop)).tooLarge]).toEqual([null, 1]);
});

test("in the theme editor an empty block says why, and shoppers get no hint", async () => {
  const shop = await newShop("demo");
  await store(shop, "plain-mug", { field: "supplier_note" });
  await store(shop, "earl-grey", { section: "features", key: "gone" });
  await shop.erase("custom.features", "green-tea");
  for (const global_name of ["Supplier note", "nope"]) await shop.addBlock("product", "global", { global_name });
  const hints = async (handle) =>
    (await printedBlocks(shop, `/products/${handle}?design_mode`)).map(({ dataset }) => dataset.hint);

  expect((await hints("green-tea")).toSpliced(1, 1)).toEqual([
    expect.stringContaining("Nothing is picked"),
    expect.stringContaining("is private"),
    expect.stringMatching(/unknown.*Shipping notice \(shipping_notice\), Care tips/),
  ]);
  expect((await hints("plain-mug"))[0]).toContain("is private");
  expect((await hints("earl-grey"))[0]).toContain("has been deleted");
  expect(await (await shop.sandbox("/products/plain-mug")).text()).not.toContain("nothing to show");
});
