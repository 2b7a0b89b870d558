import { expect, test } from "vitest";
import {
  ACCOUNT_SCOPES,
  CUSTOMER_API,
  EDITABLE,
  putCustomerField,
  shopWithAccounts,
  SHOWN,
  signIn,
} from "../support/customers";
import { edited, planned, pulled, pushed } from "../support/definitions";
import { deleteField, inShopify, putField, putValues, renameField, STEPS, undoLast, valuesOf } from "../support/fields";
import { activity, saved } from "../support/merchant";
import { done } from "../support/own-fields";
import { answerTo, newShop, type TestShop } from "../support/test-shop";
import { dryRun, exported, imported } from "../support/transfer";

const KEY = "custom.shirt";
const CLOSED = "APP_NOT_AUTHORIZED";
const accessIn = async (shop: TestShop, key = KEY) => (await shop.api(`fields/customer/${key}`)).customerAccount;
const setInShopify = (shop: TestShop, customerAccount: string) =>
  inShopify(shop, "Update", KEY, { ownerType: "CUSTOMER", access: { customerAccount } });

test("a customer reads and writes only their own values, and only in the fields that are open to them", async () => {
  const { shop, customer } = await shopWithAccounts({
    shirt: { ...EDITABLE, type: "selection", rules: { choices: ["S", "M"] } },
    tier: SHOWN,
    note: {},
    steps: STEPS,
  });
  const other = await signIn(shop, "Ada");
  const values = { [KEY]: "S", "custom.tier": "Gold", "custom.note": "Pays late" };
  done(await putValues(shop, customer.path, { ...values, "custom.steps": [{ values: { step_title: "Call" } }] }));
  await shop.setMetafields([
    { ownerId: customer.id, namespace: "global_fields_keys", key: "loose", type: "json", value: "[]" },
  ]);
  const before = await valuesOf(shop, customer.path);

  const { node } = await shop.graphql(
    `{ node(id: "${customer.id}") { ... on Customer { metafields(first: 50) { nodes { namespace key } } } } }`,
  );
  const stored = node.metafields.nodes.map(({ namespace, key }) => `${namespace}.${key}`);
  expect(stored.length).toBeGreaterThan(5);
  expect((await Promise.all(stored.map(customer.read))).filter(Boolean).sort()).toEqual(["Gold", "S"]);
  for (const key of [...stored.filter((own) => own !== KEY), "custom.undefined"])
    expect([key, await customer.write(key, "[]", { type: "json" }), await customer.clear(key)]).toEqual([
      key,
      CLOSED,
      "INVALID",
    ]);
  expect(await customer.readOfShop("global_fields.fields_customer")).toBe(null);
  expect(await customer.write("global_fields.customer_form", "{}", { ownerId: await shop.idOf() })).toBe(
    "INVALID_VALUE",
  );
  expect(await customer.write(KEY, "XXL")).toBe("INVALID_VALUE");
  expect(await customer.write(KEY, "M", { compareDigest: null })).toBe("STALE_OBJECT");

  expect([await other.read(KEY), await other.read("custom.tier")]).toEqual([null, null]);
  expect(await other.write(KEY, "M", { ownerId: customer.id })).toBe("INVALID_VALUE");
  expect(await other.clear(KEY, customer.id)).toBe("NOT_FOUND");
  expect(await other.write(KEY, "M")).toBe("done");
  expect([await valuesOf(shop, customer.path), (await valuesOf(shop, other.path))[KEY]]).toEqual([before, "M"]);

  const elsewhere = await newShop("empty");
  for (const [where, Authorization] of [
    [elsewhere, customer.token],
    [shop, "sandbox"],
  ] as const)
    expect((await where.sandbox(CUSTOMER_API, { query: "{ customer { id } }" }, { Authorization })).status).toBe(401);
  expect(JSON.stringify(await shop.proxy(`/values?${customer.path.replace("/", "=")}`))).not.toContain("Gold");
  expect(JSON.stringify([await shop.proxy(), await shop.control("app-data")])).not.toMatch(/Gold|shirt/);

  await shop.control("scopes", { revoke: ["customer_write_customers"] });
  expect([await customer.read(KEY), await customer.write(KEY, "M")]).toEqual(["S", "ACCESS_DENIED"]);
  await shop.control("scopes", { revoke: ACCOUNT_SCOPES });
  expect(await customer.read(KEY)).toBe("ACCESS_DENIED");
});

test("a field that customer accounts can't show is refused, with the reason", async () => {
  const { shop } = await shopWithAccounts({ shirt: EDITABLE });
  const cases = [
    ["product", "custom.one", {}, /Only a customer field/],
    ["customer", "custom.one", STEPS, /can't show a section/],
    ["customer", "custom.one", { type: "html" }, /can show only/],
    ["customer", "custom.one", { repeatable: true }, /repeatable/],
    ["customer", "accentuate.one", {}, /Accentuate syntax/],
    ["customer", KEY, { type: "json" }, /can show only/],
  ] as const;
  for (const [scope, key, details, reason] of cases)
    expect((await putField(shop, key, { ...SHOWN, ...details }, scope)).error.message).toMatch(reason);
  await shop.control("scopes", { revoke: ACCOUNT_SCOPES });
  expect((await putCustomerField(shop, "custom.one", SHOWN)).error.message).toMatch(/no access to customer accounts/);
});

test("values that staff wrote are shown only after a question, whichever way the field is opened", async () => {
  const { shop, customer } = await shopWithAccounts({ shirt: {} });
  done(await putValues(shop, customer.path, { [KEY]: "Pays late" }));
  expect((await shop.metafields())["global_fields.customer_form"]).toBeUndefined();

  expect(await putCustomerField(shop, KEY, SHOWN)).toMatchObject({
    status: 409,
    error: { message: expect.stringMatching(/on 1 customer\..*existing_values=show/) },
  });
  const file = await edited(shop, ({ fields }) => Object.assign(fields.customer[0], SHOWN));
  expect((await planned(shop, file)).push.publishes).toEqual([expect.stringContaining("on 1 customer, each to")]);
  expect(await pushed(shop, file).catch(() => ({ status: "failed" }))).toMatchObject({ status: "failed" });
  const { value, version } = (await shop.page(`/app/fields/customer/${KEY}`, "app.fields.$scope.$key")).saved;
  const opening = { value: { ...value, ...SHOWN }, version };
  expect((await shop.act("save-field", opening)).question).toMatchObject({
    title: "Show these values to customers?",
    conversions: [{ label: "Sample Customer: shirt", after: "Pays late" }],
  });
  expect(await customer.read(KEY)).toBe(null);
  saved(await shop.act("save-field", opening, {}));
  expect([await customer.read(KEY), await customer.listed()]).toEqual(["Pays late", [KEY]]);

  done(await putCustomerField(shop, KEY));
  expect([await customer.read(KEY), await customer.listed()]).toEqual([null, []]);
  expect(await undoLast(shop)).toMatchObject({ status: 409, error: { code: "needs_review" } });
  expect(await customer.read(KEY)).toBe(null);
  done(await putCustomerField(shop, `${KEY}?existing_values=show`, { ...EDITABLE, label: "shirt" }));
  expect(await customer.write(KEY, "M")).toBe("done");
  done(await undoLast(shop));
  expect(await customer.write(KEY, "L")).toBe(CLOSED);
});

test.each(["a save", "an import"])(
  "the Undo of %s asks before it brings a hidden note back into a field that is shown",
  async (way) => {
    const { shop, customer } = await shopWithAccounts({ shirt: {} });
    done(await putValues(shop, customer.path, { [KEY]: "Pays late" }));
    if (way === "a save") done(await putValues(shop, customer.path, { [KEY]: null }));
    else await imported(shop, "auto", `ID,shirt\n${customer.id.split("/").at(-1)},[clear]`);
    done(await putCustomerField(shop, KEY, SHOWN));
    expect(await undoLast(shop, 1)).toMatchObject({
      status: 409,
      error: { message: expect.stringContaining("hidden from customers") },
    });
    if (way === "a save") {
      const input = { id: (await activity(shop)).entries[1].id, side: "before" };
      const answer = answerTo((await shop.act("restore-version", input)).question);
      expect((await shop.post("restore-version", { ...input, answer })).question.title).toBe(
        "Show these values to customers?",
      );
    }
    expect(await customer.read(KEY)).toBe(null);

    done(await putValues(shop, customer.path, { [KEY]: "M" }));
    done(await putValues(shop, customer.path, { [KEY]: "L" }));
    done(await undoLast(shop));
    expect(await customer.read(KEY)).toBe("M");
  },
);

test("access follows a rename, a new type, a deletion and their Undo, and doesn't pass to a namesake", async () => {
  const { shop, customer } = await shopWithAccounts({ shirt: EDITABLE });
  const seen = async (key: string) => [await customer.listed(), await customer.read(key), await accessIn(shop, key)];
  await customer.write(KEY, "40");
  for (const [change, key] of [
    [() => renameField(shop, KEY, { to: "fit" }, "customer"), "custom.fit"],
    [() => putCustomerField(shop, KEY, { ...EDITABLE, type: "integer" }), KEY],
    [() => deleteField(shop, KEY, "customer"), undefined],
  ] as const) {
    done(await change());
    if (key) expect(await seen(key)).toEqual([[key], "40", "read_write"]);
    if (key !== KEY) expect(await customer.write(KEY, "41")).toBe(CLOSED);
    if (!key) expect(await customer.listed()).toEqual([]);
    done(await undoLast(shop));
    expect(await seen(KEY)).toEqual([[KEY], "40", "read_write"]);
  }
  const setup = await exported(shop, "setup", "json");
  done(await deleteField(shop, `${KEY}?values=keep`, "customer"));
  expect(JSON.stringify((await dryRun(shop, "setup", setup)).errors)).toContain("which they would see");
  done(await putCustomerField(shop, KEY));
  expect(await seen(KEY)).toEqual([[], null, undefined]);
});

test("Shopify's definition is the truth, and the app keeps access that it can't show", async () => {
  const { shop, customer } = await shopWithAccounts({ shirt: {} });
  await setInShopify(shop, "READ");
  expect(await accessIn(shop)).toBe("read");
  await expect.poll(customer.listed).toEqual([KEY]);
  await setInShopify(shop, "NONE");
  expect(await accessIn(shop)).toBeUndefined();
  await expect.poll(customer.listed).toEqual([]);

  const open = { name: "Theirs", type: "json", access: { customerAccount: "READ" } };
  await inShopify(shop, "Create", "other.data", { ...open, ownerType: "CUSTOMER" });
  expect(await putCustomerField(shop, "other.data", { ...SHOWN, type: "json" })).toMatchObject({
    status: 200,
    ...SHOWN,
  });
  expect(await customer.listed()).toEqual([]);
  await inShopify(shop, "Create", "other.data", open);
  done(await putField(shop, "other.data", { type: "json" }));
  const { metafieldDefinitions } = await shop.graphql(
    "{ metafieldDefinitions(ownerType: PRODUCT, first: 1) { nodes { access { storefront customerAccount } } } }",
  );
  expect(metafieldDefinitions.nodes).toEqual([{ access: { storefront: "PUBLIC_READ", customerAccount: "READ" } }]);
});

test("access travels in a definitions file and in a set-up", async () => {
  const { shop } = await shopWithAccounts({ shirt: EDITABLE });
  const file = await pulled(shop);
  expect(file.fields.customer).toMatchObject([{ name: KEY, ...EDITABLE }]);
  for (const [target, text] of [
    ["definitions", JSON.stringify(file)],
    ["setup", await exported(shop, "setup", "json")],
  ] as const) {
    const copy = await shopWithAccounts();
    expect(await imported(copy.shop, target, text)).toMatchObject({ status: "done" });
    expect([await copy.customer.listed(), await copy.customer.write(KEY, "M")]).toEqual([[KEY], "done"]);
  }
});
