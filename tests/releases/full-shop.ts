// The third shop of a release from 0.3.0 on, which uses what the first two releases didn't have.
import { replaced, saveCells } from "../support/catalogue";
import { ACCOUNT_SCOPES, EDITABLE, putCustomerField, signIn } from "../support/customers";
import { sendWebhook } from "../support/events";
import { PLUS, putField, putValues, renameField, servedValues, STEPS, valuesOf } from "../support/fields";
import { SERVICES, setPoint, setService, uploadPng } from "../support/images";
import { define, field, putGlobal, saved, section } from "../support/merchant";
import { atRest, entriesIn, listedBy, MIRROR_SCOPES, setPrefix, share, tagsOf } from "../support/mirror";
import { done } from "../support/own-fields";
import { rateAsAnotherApp, ratingOf, ratingsAtRest, reviewsIn } from "../support/reviews";
import { putRule } from "../support/rules";
import { putSchedule } from "../support/schedules";
import { TestShop } from "../support/test-shop";
import { imported } from "../support/transfer";

export const FULL_SHOP = "full";
export const FULL_EXPORTS = {
  "setup.json": ["setup", "json", "references=1"],
  "definitions.json": ["definitions", "json"],
  "values.xlsx": ["values:product", "xlsx"],
  "reviews.csv": ["reviews", "csv"],
};

const BRANDS = section("brands", [field("brand_name"), field("brand_countries", { type: "countries" })]);
const REVIEWS = "Product,Rating,Status,Date\ngreen-tea,4,Active,2026-03-01\nplain-mug,5,Active,2026-03-02";

export async function fillFullShop(shop: TestShop) {
  await new TestShop("demo", shop.port).control("shops", { name: shop.name, seed: "demo", ...PLUS });
  await shop.control("scopes", { grant: [...MIRROR_SCOPES, "write_customers", ...ACCOUNT_SCOPES] });
  await rateAsAnotherApp(shop, "green-tea", 4.8, 120);
  const photo = await uploadPng(shop, "leaves.png", 60, 30);
  const before = await contentOf(shop);

  done(await putField(shop, "custom.fabric"));
  done(await putField(shop, "custom.steps", STEPS));
  done(await putField(shop, "custom.photo", { type: "media", rules: { crop: "1:1" } }));
  const steps = [{ values: { step_title: "Warm the pot", step_minutes: 2 } }];
  done(await putValues(shop, "green-tea", { "custom.fabric": "Wool", "custom.steps": steps, "custom.photo": [photo] }));
  done(await putValues(shop, "product/green-tea?locale=fr", { "custom.fabric": "Laine" }));
  done(await renameField(shop, "custom.fabric", { to: "material" }));
  await saveCells(shop, "product", { [await shop.idOf("plain-mug")]: { "custom.material": "Clay" } });
  await replaced(shop, { find: "Warm the", replace: "Heat the" });
  saved(await setService(shop, SERVICES[2]));
  saved(await setPoint(shop, photo.id, { x: 80, y: 20 }));

  saved(await define(shop, BRANDS));
  await putGlobal(shop, "brands", [{ values: { brand_name: "Leaf & Kettle", brand_countries: { only: ["CA"] } } }]);
  const entries = [{ section: "brands", match: { field: "brand_name", by: "vendor" } }];
  await putRule(shop, "brands", { label: "Brands", conditions: [], entries });
  await share(shop);
  saved(await setPrefix(shop, "feature:"));

  done(await putCustomerField(shop, "custom.shoe_size", EDITABLE));
  await imported(shop, "reviews", REVIEWS);
  await ratingsAtRest(shop);
  await shop.finished(saved(await shop.act("take-over-ratings", {}, {})));
  const changes = [{ scope: "product", owner: "plain-mug", field: "custom.material", value: "Porcelain" }];
  await putSchedule(shop, "live", changes, { startsAt: "2020-01-01T00:00:00Z", endsAt: "2200-01-01T00:00:00Z" });
  await sendWebhook(shop, "site", "https://hooks.localhost/");
  saved(await shop.act("save-view", { source: "product", name: "All", query: "" }));
  return { before, observed: await observeFullShop(shop) };
}

/** What Shopify holds of it, once the app is at rest. An Undo of everything brings this back. */
export async function contentOf(shop: TestShop) {
  await atRest(shop);
  await ratingsAtRest(shop);
  return {
    globals: (await shop.api("globals")).globals.map(({ name }) => name),
    values: [await valuesOf(shop, "green-tea"), await valuesOf(shop, "plain-mug")],
    reviews: await reviewsIn(shop),
    ratings: [await ratingOf(shop), await ratingOf(shop, "plain-mug")],
    tags: await tagsOf(shop),
    customerFields: (await shop.api("fields/customer")).fields,
  };
}

export async function observeFullShop(shop: TestShop) {
  return {
    ...(await contentOf(shop)),
    changes: (await shop.api("changes")).changes,
    fields: await shop.api("fields/product"),
    served: [await servedValues(shop, "green-tea", "product", "&locale=fr"), await servedValues(shop, "plain-mug")],
    inCanada: await shop.proxy("/references?product=green-tea&country=CA"),
    rules: await shop.api("rules"),
    schedules: await shop.api("schedules"),
    mirror: [await entriesIn(shop), await listedBy(shop)],
    profile: await (await signIn(shop)).listed(),
    webhooks: (await shop.api("webhooks")).webhooks.map(({ name, url }) => ({ name, url })),
  };
}
