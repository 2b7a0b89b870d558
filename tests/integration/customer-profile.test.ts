import { readFileSync } from "node:fs";
import { print } from "graphql";
import { expect, test } from "vitest";
import { Resources } from "~/platform/shopify/resources/resources.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { findSignedInCustomer } from "~/platform/shopify/resources/signed-in-customer";
import { ACCOUNT_SCOPES, CUSTOMER_API, EDITABLE, shopWithAccounts, SHOWN } from "../support/customers";
import { bundled, setUpExtension } from "../support/extension";
import { inShopify, putValues, renameField, valuesOf } from "../support/fields";
import { done } from "../support/own-fields";
import type { TestShop } from "../support/test-shop";

const localeFile = (name: string) =>
  JSON.parse(readFileSync(`extensions/customer-profile/locales/${name}.json`, "utf8"));

/** Renders the block as the profile page would. It can reach the Customer Account API, and nothing else. */
async function openProfile(shop: TestShop, { token }, language = "en") {
  const { extension, realFetch, all, texts, dispatch } = setUpExtension(
    "customer-account.profile.block.render",
    "customer-profile",
  );
  const words = localeFile(language === "en" ? "en.default" : language.slice(0, 2));
  extension.shopify.localization.language.value = { isoCode: language };
  Object.assign(extension.shopify.i18n, {
    translate: (key, { limit } = {}) =>
      key
        .split(".")
        .reduce((part, name) => part[name], words)
        .replace("{{limit}}", limit),
    formatDate: (date, options) => date.toLocaleDateString(language, options),
  });
  const network = { isUp: true, beforeWrite: async () => {} };
  extension.fetch = async (url: string, init) => {
    // The test's own requests.
    if (url.startsWith("http://")) return realFetch(url, init);
    expect(url).toBe("shopify://customer-account/api/2026-10/graphql.json");
    if (!network.isUp) throw new TypeError("Failed to fetch");
    if (init.body.includes("mutation")) await network.beforeWrite();
    return shop.sandbox(CUSTOMER_API, JSON.parse(init.body), { Authorization: token });
  };
  const fire = async (element: Element, type: string) => {
    dispatch(element, type);
    // Preact renders in a microtask.
    await Promise.resolve();
    await settled();
  };
  const settled = () => expect.poll(() => all("s-spinner, [loading]"), { interval: 20 }).toEqual([]);
  const byName = (attribute: string) =>
    Object.fromEntries(
      all(`[name][${attribute}]`).map((input) => [input.getAttribute("name").slice(7), input.getAttribute(attribute)]),
    );
  await extension.render();
  await settled();
  return {
    network,
    all,
    texts,
    byName,
    retry: () => fire(all("s-button")[0], "click"),
    async save(typed: Record<string, string | boolean | string[]> = {}) {
      for (const [name, value] of Object.entries(typed)) {
        const [input] = all(`[name="custom.${name}"]`);
        const property = Array.isArray(value) ? "values" : typeof value === "boolean" ? "checked" : "value";
        dispatch(Object.assign(input, { [property]: value }), "change");
        // Preact would otherwise set it in place of the attribute.
        Reflect.deleteProperty(input, property);
        await Promise.resolve();
      }
      await fire(all("s-form")[0], "submit");
    },
  };
}

test("a customer sees and saves each type of open field, within its rules and in their language", async () => {
  const { shop, customer } = await shopWithAccounts({
    shirt: {
      ...EDITABLE,
      type: "selection",
      required: true,
      rules: { choices: ["S", "M"] },
      translatedLabels: { fr: "Taille" },
    },
    birthday: { ...EDITABLE, type: "date", rules: { max: "2020-01-01" } },
    teas: { ...EDITABLE, type: "multi_selection", rules: { choices: ["Green", "Black"] } },
    cups: { ...EDITABLE, type: "integer", rules: { min: "1" } },
    height: { ...EDITABLE, type: "decimal" },
    samples: { ...EDITABLE, type: "boolean" },
    wishes: { ...EDITABLE, type: "multiline", rules: { max: "5" } },
    site: { ...EDITABLE, type: "url" },
    tier: { ...SHOWN, helpText: "<b>Ours</b> to set" },
    unset: SHOWN,
    note: {},
  });
  done(
    await putValues(shop, customer.path, { "custom.tier": "Gold", "custom.note": "Pays late", "custom.shirt": "S" }),
  );
  const page = await openProfile(shop, customer, "fr-CA");
  expect(page.texts("s-text")).toEqual(["tier", "Gold", "<b>Ours</b> to set"]);
  expect(page.byName("label").shirt).toBe("Taille");

  await page.save({ shirt: "\n", birthday: "2024-02-29", cups: "0", height: "tall", wishes: "Too long", site: "tea" });
  expect(page.byName("error")).toEqual({
    shirt: "Remplissez ce champ.",
    birthday: "Choisissez le 1 janvier 2020 au plus tard.",
    cups: "Saisissez au moins 1.",
    height: "Saisissez un nombre.",
    wishes: "Utilisez au plus 5 caractères.",
    site: expect.stringContaining("https://"),
  });

  const typed = {
    shirt: "M",
    birthday: "1990-02-28",
    teas: ["Black"],
    samples: true,
    wishes: "A\nB",
    site: "https://tea.example/",
  };
  await page.save({ ...typed, cups: "3", height: "1,75" });
  expect(page.texts("s-banner")).toEqual(["Vos informations sont enregistrées."]);
  const expected = Object.entries({ ...typed, cups: "3", height: "1.75", tier: "Gold", note: "Pays late" });
  expect(await valuesOf(shop, customer.path)).toMatchObject(
    Object.fromEntries(expected.map(([name, value]) => [`custom.${name}`, value])),
  );

  await page.save({ birthday: "", teas: [] });
  expect(await valuesOf(shop, customer.path)).toMatchObject({ "custom.birthday": null, "custom.shirt": "M" });
  expect(await customer.read("custom.teas")).toBe(null);
});

test("a save overwrites nobody's change, follows a rename, and keeps what else was typed", async () => {
  const { shop, customer } = await shopWithAccounts({ shirt: EDITABLE, nickname: EDITABLE });
  const staffWrite = async (size: string) => void done(await putValues(shop, customer.path, { "custom.shirt": size }));
  const page = await openProfile(shop, customer);
  page.network.beforeWrite = () => staffWrite("L");
  await page.save({ shirt: "S", nickname: "Sam" });
  expect([page.byName("value"), Object.keys(page.byName("error"))]).toEqual([
    { shirt: "L", nickname: "Sam" },
    ["shirt"],
  ]);
  expect([await customer.read("custom.shirt"), await customer.read("custom.nickname")]).toEqual(["L", null]);

  page.network.beforeWrite = async () => {};
  await staffWrite("XL");
  await page.save({ shirt: "" });
  expect([page.texts("s-banner")[0], await customer.read("custom.shirt")]).toEqual([
    localeFile("en.default").conflict,
    "XL",
  ]);

  done(await renameField(shop, "custom.shirt", { to: "fit" }, "customer"));
  await page.save({ shirt: "M" });
  expect(page.byName("value")).toEqual({ fit: "XL", nickname: "Sam" });
  await page.save({ fit: "M" });
  expect(await valuesOf(shop, customer.path)).toEqual({ "custom.fit": "M", "custom.nickname": "Sam" });
});

test("it shows Shopify's refusal beside the field, and survives an outage", async () => {
  const { shop, customer } = await shopWithAccounts();
  await inShopify(shop, "Create", "custom.code", {
    ...{ ownerType: "CUSTOMER", name: "Code", type: "single_line_text_field" },
    ...{ validations: { regex: "^\\d+$" }, access: { customerAccount: "READ_WRITE" } },
  });
  await expect.poll(customer.listed).toEqual(["custom.code"]);
  const page = await openProfile(shop, customer);
  await page.save({ code: "abc" });
  expect(page.byName("error")).toEqual({ code: "Value does not match the required pattern." });
  page.network.isUp = false;
  await page.save({ code: "12" });
  expect([page.texts("s-banner"), page.byName("value")]).toEqual([
    [localeFile("en.default").saveFailed],
    { code: "12" },
  ]);
  page.network.isUp = true;
  await page.save();
  expect(await customer.read("custom.code")).toBe("12");
});

test.each(["no open field", "no access"])("with %s it renders nothing", async (lack) => {
  const { shop, customer } = await shopWithAccounts({ shirt: lack === "no access" ? EDITABLE : {} });
  if (lack === "no access") await shop.control("scopes", { revoke: ACCOUNT_SCOPES });
  expect((await openProfile(shop, customer)).all("*")).toEqual([]);
});

test("where it can't load, it says so and offers to try again", async () => {
  const { shop, customer } = await shopWithAccounts({ shirt: EDITABLE });
  await shop.control("installation", { installed: false });
  const page = await openProfile(shop, customer);
  expect(page.texts("s-banner")).toEqual([localeFile("en.default").loadFailed]);
  await shop.control("installation", { installed: true });
  await shop.control("scopes", { grant: ACCOUNT_SCOPES });
  await page.retry();
  expect([page.texts("s-banner"), page.byName("label")]).toEqual([[], { shirt: "shirt" }]);
});

test("a customer has one shape, from the Admin API and from the Customer Account API", async () => {
  const { shop, customer } = await shopWithAccounts({
    shirt: EDITABLE,
    cups: { ...SHOWN, type: "integer" },
    unset: SHOWN,
  });
  done(await putValues(shop, customer.path, { "custom.shirt": "M", "custom.cups": 3 }));
  const keys = ["custom.shirt", "custom.cups", "custom.unset"];
  const admin = { request: (document, variables) => shop.graphql(print(document), variables) };
  const asStaff = await new Resources(admin, requireScope("customer"), keys).find(customer.id);
  expect([asStaff.title, asStaff.metafields.size]).toEqual(["Sample Customer", 2]);
  expect(await findSignedInCustomer(async (...sent) => (await customer.send(...sent)).data, keys)).toEqual(asStaff);
});

test("it bundles to less than Shopify's 64 KB, and has every text in each language", () => {
  expect(bundled("customer-profile").size).toBeLessThan(64_000);
  const [english, ...others] = ["en.default", "de", "fr"]
    .map(localeFile)
    .map((words) => Object.keys({ ...words, ...words.errors }));
  expect(others).toEqual([english, english]);
});
