import { expect, test } from "vitest";
import { FIELD_TYPES } from "~/model/field-types";
import { seriousViolations } from "../support/accessibility";
import { see, useBrowser } from "../support/browser";
import { VALID_INPUTS } from "../support/field-values";
import { putField, putValues, STEPS } from "../support/fields";
import { define, field, saved, section, setRows, startAssigning, VEGAN } from "../support/merchant";
import { putRule } from "../support/rules";
import { newShop } from "../support/test-shop";
import { previewed } from "../support/transfer";

const { openAdmin } = useBrowser();
const LISTS = [
  "",
  "/globals",
  "/reference-fields",
  "/owners/product",
  "/rules",
  "/settings",
  "/advanced",
  "/activity",
  "/health",
  "/assign",
  "/adopt",
  "/moving-in",
  "/transfer",
];

async function faultsOn(shop, paths: string[], { reloads = true } = {}) {
  const { page, app, goTo, routeTo } = await openAdmin(shop, "/app", { viewport: { width: 375, height: 800 } });
  const faults = [];
  for (const path of paths) {
    await (reloads ? goTo : routeTo)(`/app${path}`);
    await see(app.locator(".Polaris-SkeletonBodyText")).toHaveCount(0);
    faults.push(...(await seriousViolations(page.frame("app-iframe"))).map((fault) => `${path}: ${fault}`));
    if (await app.locator("html").evaluate((html) => html.scrollWidth > html.clientWidth))
      faults.push(`${path}: too wide`);
  }
  return faults;
}

test("with content, every page fits a phone and axe finds nothing serious", async () => {
  const shop = await newShop("demo");
  const fields = Object.keys(FIELD_TYPES).map((type) => field(`a_${type}`, { type, rules: VALID_INPUTS[type].rules }));
  for (const [name, part] of Object.entries({ some_types: fields.slice(0, 17), other_types: fields.slice(17) })) {
    saved(await define(shop, section(name, part)));
    saved(await setRows(shop, name, [{}]));
  }
  await putRule(shop, "every", { conditions: [] });
  await putField(shop, "custom.material", { repeatable: true });
  await putField(shop, "custom.steps", STEPS);
  await putValues(shop, "green-tea", {
    "custom.material": ["Leaf"],
    "custom.steps": [{ values: { step_title: "Boil" } }],
  });
  const product = (await shop.idOf("green-tea")).split("/").at(-1);
  const editors = ["features", "features/definition", "care_tips", "shipping_notice", "some_types", "other_types"].map(
    (name) => `/globals/${name}`,
  );
  const others = [
    "/new-field",
    "/new-section",
    "/reference-fields/product/custom.features",
    `/owners/product/${product}`,
    `/owners/product/${product}/metafields`,
    `/owners/product/${product}/translations/fr`,
    "/fields/product",
    "/fields/product/custom.steps",
    "/owners/variant",
    "/grid/product",
    "/usage/features",
    `/jobs/${(await shop.finished(saved(await startAssigning(shop, { entries: [VEGAN] })))).id}`,
    "/owners/customer",
    `/imports/${(await previewed(shop, "references:product", "Handle,Features\nplain-mug,Vegan\nnone,Vegan")).id}`,
  ];
  expect(await faultsOn(shop, [...LISTS, ...editors, ...others])).toEqual([]);
});

test.each(["empty", "legacy"])("so does every page of the %s shop", async (seed) => {
  expect(await faultsOn(await newShop(seed), LISTS, { reloads: false })).toEqual([]);
});
