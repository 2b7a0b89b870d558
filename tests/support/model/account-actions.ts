import { expect } from "vitest";
import { valuesOf } from "../fields";
import { starting } from "./actions";

// What a merchant and a customer do with customer fields, in the form of `ACTIONS`. Only the real driver has these.

/** Each customer field, with the value that staff see and the one that the customer does. */
export async function readAccount(shop, customer) {
  const [{ fields }, values] = await Promise.all([shop.api("fields/customer"), valuesOf(shop, customer.path)]);
  const open = fields.filter(({ customerAccount }) => customerAccount).map(({ key }) => key);
  expect(await customer.listed(), "Readers: the profile page's fields").toEqual(open);
  const account = await Promise.all(
    fields.map(async (field) => ({ ...field, stored: values[field.key], seen: await customer.read(field.key) })),
  );
  for (const { key, stored, seen } of account) expect(seen, `Readers: ${key}`).toBe(open.includes(key) ? stored : null);
  return account;
}

function ofField(action, isFit = (_field) => true) {
  return (drawn) => {
    const field = drawn.random.among(drawn.account.filter(isFit));
    return field && action(field, drawn);
  };
}

function giving(customerAccount?: string) {
  return ofField(
    ({ key, label }) => ({
      run: (driver) => driver.defineOwn((value) => ({ ...value, customerAccount }), key, "customer"),
      names: starting(`${label} access`, `${label} seen`),
      shows: { [`${label} access`]: customerAccount },
      repeats: true,
    }),
    (field) => field.customerAccount !== customerAccount,
  );
}

export const ACCOUNT_ACTIONS = {
  createForCustomers({ next, account }) {
    const label = `c${next()}`;
    const field = { kind: "field", name: label, label, type: "text", scope: "customer", namespace: "custom" };
    return account.length < 2 && { run: (driver) => driver.defineOwn(() => field), names: starting(label) };
  },

  showToCustomers: giving("read"),
  letCustomersEdit: giving("read_write"),
  hideFromCustomers: giving(undefined),

  writeAsStaff: ofField(({ key, label, customerAccount }, drawn) => {
    const text = drawn.text();
    if (!customerAccount) drawn.secrets.add(text);
    return {
      run: (driver) => driver.putOwn(driver.customer.path, { [key]: text }),
      names: starting(`${label} stored`, `${label} seen`),
      shows: { [`${label} stored`]: text },
    };
  }),

  /** It is tried on every field, and must change only one that is editable. */
  writeAsCustomer: ofField(({ key, label, customerAccount, stored }, drawn) => {
    const text = drawn.text();
    return {
      run: (driver) => driver.customer.write(key, text),
      names: starting(`${label} stored`, `${label} seen`),
      shows: { [`${label} stored`]: customerAccount === "read_write" ? text : (stored ?? undefined) },
      isOutside: true,
    };
  }),

  retypeForCustomers: ofField(({ key, label, type }) => ({
    run: (driver) =>
      driver.defineOwn((value) => ({ ...value, type: type === "text" ? "multiline" : "text" }), key, "customer"),
    names: starting(`${label} type`),
  })),

  renameForCustomers: ofField(({ key, label }, { next }) => {
    const to = `n${next()}`;
    return {
      run: (driver) => driver.renameOwn(key, key.split(".")[1], to, "customer"),
      names: starting(`${label} name`),
    };
  }),

  deleteForCustomers: ofField(({ key, label }) => ({
    run: (driver) => driver.removeOwn(key, "customer"),
    names: starting(label),
  })),
};

/** What a run about customer fields draws from. */
export const ACCOUNT_DRAWS = [...Object.keys(ACCOUNT_ACTIONS), "writeAsStaff", "undo", "undo", "undo"];
