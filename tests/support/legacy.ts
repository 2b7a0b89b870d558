import { saved } from "./merchant";
import type { TestShop } from "./test-shop";

export const LISTS = {
  product: "products",
  variant: "productVariants",
  collection: "collections",
  page: "pages",
  blog: "blogs",
  article: "articles",
  customer: "customers",
  order: "orders",
};

export const LEGACY_PAGES = [
  ...["/", "/products/green-tea", "/products/plain-mug", "/products/earl-grey", "/products/earl-grey-decaf"],
  ...["/collections/teas", "/pages/about", "/blogs/journal", "/blogs/journal/how-to-brew"],
];

export async function everyOwner(shop: TestShop) {
  const lists = Object.entries(LISTS).map(([scope, list]) => `${scope}: ${list}(first: 20) { nodes { id } }`);
  const found = await shop.graphql(`{ ${lists.join(" ")} }`);
  const owners = Object.keys(LISTS).flatMap((scope) => found[scope].nodes.map(({ id }) => ({ scope, id })));
  return [...owners, { scope: "shop", id: await shop.idOf() }];
}

/** By owner and key, the type and the very text of every metafield in the store. */
export async function everyMetafield(shop: TestShop) {
  const all: Record<string, string> = {};
  for (const { id } of await everyOwner(shop))
    for (const [key, { type, value }] of Object.entries(await shop.metafields(id)))
      all[`${id} ${key}`] = `${type} ${value}`;
  return all;
}

export const withoutTheAppsOwn = (all: Record<string, string>) =>
  Object.fromEntries(Object.entries(all).filter(([key]) => !key.includes(" global_fields")));

export async function everyPage(shop: TestShop) {
  const pages: Record<string, string> = {};
  for (const path of LEGACY_PAGES) {
    const response = await shop.sandbox(path);
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
    pages[path] = await response.text();
  }
  return pages;
}

export function allowCustomers(shop: TestShop) {
  return shop.control("scopes", { grant: ["write_customers", "write_orders"] });
}

/** An owner's page. `save` sends every table back, as a browser may, with some cells changed. */
export async function openOwnFields(shop: TestShop, scope: string, id: string) {
  const page = await shop.page(`/app/owners/${scope}/${id.split("/").at(-1)}`, "app.owners.$scope.$id");
  const { value, versions } = page.own.values;
  const save = (tables: object) =>
    shop.act("save-references", {
      ...{ scope, id, value: {}, version: page.lists.version, targetsVersion: page.targets.version },
      own: { value: { ...value, ...tables }, versions },
    });
  const saveCell = (table: string, values: object, index = 0) =>
    save({
      [table]: value[table].with(index, {
        ...value[table][index],
        values: { ...value[table][index].values, ...values },
      }),
    });
  return { tables: value, save, saveCell, saveValue: (key: string, cell: unknown) => saveCell(key, { [key]: cell }) };
}

export async function sendTheme(shop: TestShop, body: Buffer) {
  const response = await shop.request("theme-check?filename=theme.zip", { method: "PUT", body });
  return { status: response.status, ...(await response.json()) };
}

export async function checkLegacyTheme(shop: TestShop) {
  return sendTheme(shop, Buffer.from(await (await shop.sandbox("/sandbox/legacy-theme.zip")).arrayBuffer()));
}

export async function copyImages(shop: TestShop) {
  const { id } = await shop.finished(saved(await shop.act("copy-images", {}, {})));
  return shop.page(`/app/jobs/${id}`, "app.jobs.$id");
}
