import { splitKey } from "~/model/base/metafield";
import { PLUS, putField } from "./fields";
import { done } from "./own-fields";
import { newShop, type TestShop } from "./test-shop";

export const CUSTOMER_API = "/customer/api/2026-10/graphql";
export const ACCOUNT_SCOPES = ["customer_read_customers", "customer_write_customers"];
export const EDITABLE = { customerAccount: "read_write" };
export const SHOWN = { customerAccount: "read" };

export const putCustomerField = (shop: TestShop, key: string, details = {}) => putField(shop, key, details, "customer");

/** What a customer can do with their own token, whatever the extension offers. */
export async function signIn(shop: TestShop, name = "Sample Customer") {
  const { id, token } = await shop.control("sign-in", { name });
  const send = async (query: string, variables = {}) =>
    (await shop.sandbox(CUSTOMER_API, { query, variables }, { Authorization: token })).json();
  const mutate = async (verb: string, inputType: string, metafields: object[]) => {
    const { data, errors } = await send(
      `mutation ($metafields: [${inputType}!]!) { reply: metafields${verb}(metafields: $metafields) { userErrors { code } } }`,
      { metafields },
    );
    return errors?.[0].extensions.code ?? data.reply.userErrors[0]?.code ?? "done";
  };
  const read = async (owner: string, key: string) => {
    const { data, errors } = await send(
      `query ($namespace: String!, $key: String!) { ${owner} { metafield(namespace: $namespace, key: $key) { value } } }`,
      splitKey(key),
    );
    return errors?.[0].extensions.code ?? data[owner].metafield?.value ?? null;
  };
  return {
    id,
    token,
    /** For the app's API. */
    path: `customer/${id.split("/").at(-1)}`,
    send,
    read: (key: string) => read("customer", key),
    readOfShop: (key: string) => read("shop", key),
    write: (key: string, value: string, extras = {}) =>
      mutate("Set", "MetafieldsSetInput", [{ ownerId: id, ...splitKey(key), value, ...extras }]),
    clear: (key: string, ownerId = id) => mutate("Delete", "MetafieldIdentifierInput", [{ ownerId, ...splitKey(key) }]),
    /** The keys that the profile page is told about. */
    listed: async () =>
      JSON.parse(await read("shop", "global_fields.customer_form"))?.fields.map(({ key }) => key) ?? [],
  };
}

/** `fields` are by their name in the namespace `custom`. */
export async function shopWithAccounts(fields: Record<string, object> = {}) {
  const shop = await newShop("empty", PLUS);
  await shop.control("scopes", { grant: ["write_customers", ...ACCOUNT_SCOPES] });
  for (const [name, details] of Object.entries(fields)) done(await putCustomerField(shop, `custom.${name}`, details));
  return { shop, customer: await signIn(shop) };
}
