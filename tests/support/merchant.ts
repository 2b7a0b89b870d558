import type { TestShop } from "./test-shop";

export const ORGANIC = { section: "features", key: "k3f9x2ab" };
export const VEGAN = { section: "features", key: "p7m2c8zd" };
export const FAIR_TRADE = { section: "features", key: "w5h1t6qe" };

export function field(name: string, details = {}) {
  return { kind: "field", name, label: name, type: "text", ...details };
}

export function section(name: string, fields: object[], details = {}) {
  return { kind: "section", name, label: name, repeatable: true, fields, ...details };
}

export function saved(outcome) {
  if (outcome.status !== "saved") throw new Error(JSON.stringify(outcome));
  return outcome.result;
}

export function define(shop: TestShop, value: object, choose?: object) {
  return shop.act("save-definition", { value, version: null }, choose);
}

export async function openDefinition(shop: TestShop, name: string) {
  return (await shop.page(`/app/globals/${name}/definition`, "app.globals.$name.definition")).saved;
}

export async function redefine(shop: TestShop, name: string, change: (definition) => object, choose?: object) {
  const { value, version } = await openDefinition(shop, name);
  return shop.act("save-definition", { value: { ...value, ...change(value) }, version }, choose);
}

export async function openValues(shop: TestShop, name: string) {
  const { values } = await shop.page(`/app/globals/${name}`, "app.globals.$name._index");
  const save = (rows: object[], choose?: object) =>
    shop.act("save-values", { name, version: values.version, value: { [name]: rows } }, choose);
  return { ...values, rows: values.value[name], save };
}

export async function setValue(shop: TestShop, name: string, value: unknown) {
  const { rows, save } = await openValues(shop, name);
  return save([{ ...rows[0], values: { [name]: value } }]);
}

export async function setRows(shop: TestShop, name: string, rows: object[]) {
  const { save } = await openValues(shop, name);
  return save(rows.map((values, index) => ({ key: `row${String(index).padStart(5, "0")}`, values })));
}

export function withCell(rows, index: number, values: object) {
  return rows.with(index, { ...rows[index], values: { ...rows[index].values, ...values } });
}

export function defineReferenceField(shop: TestShop, details: object) {
  const value = { scope: "product", namespace: "custom", label: "Picks", name: "picks", ...details };
  return shop.act("save-reference-field", { value, version: null });
}

export async function openOwner(shop: TestShop, handleOrId: string, scope = "product") {
  const id = await shop.idOf(handleOrId);
  const page = await shop.page(`/app/owners/${scope}/${id.split("/").at(-1)}`, "app.owners.$scope.$id");
  const versions = { version: page.lists.version, targetsVersion: page.targets.version };
  return { ...page, save: (value: object) => shop.act("save-references", { scope, id, ...versions, value }) };
}

export async function point(shop: TestShop, handle: string, lists: object) {
  return (await openOwner(shop, handle)).save(lists);
}

export async function featureTitles(shop: TestShop, handle = "green-tea") {
  const owner = (await shop.proxy(`/references?product=${handle}`)).product[handle];
  return owner && (owner["custom.features"] ?? []).map(({ values }) => values.feature_title);
}

export const faq = (index: number) => ({ section: "faq", index });

/** Writes references as someone outside the app. */
export function store(shop: TestShop, product: string, ...references: object[]) {
  return shop.write("custom.features", { references }, { product });
}

/** As a theme reads them: without their pins. */
export async function storedReferences(shop: TestShop, product: string) {
  return (await pinnedReferences(shop, product))?.map((entry) => (entry?.pin ? { ...entry, pin: undefined } : entry));
}

export async function pinnedReferences(shop: TestShop, product: string) {
  const metafield = (await shop.metafields(product))["custom.features"];
  return metafield && JSON.parse(metafield.value).references;
}

export async function checkNow(shop: TestShop) {
  return shop.finished(saved(await shop.act("check-references", {})));
}

export async function startAssigning(shop: TestShop, details: object) {
  const { targets } = await shop.page("/app/assign", "app.assign");
  const input = { key: "custom.features", mode: "add", products: { rules: [] }, targetsVersion: targets.version };
  return shop.act("assign", { ...input, ...details }, {});
}

export function activity(shop: TestShop, query = "") {
  return shop.page(`/app/activity?${query}`, "app.activity");
}

/** The adoption page, once its discovery has ended. `adopt` accepts the proposal, with each global and each resource field changed if need be. */
export async function openAdoption(shop: TestShop) {
  const load = () => shop.page("/app/adopt", "app.adopt");
  await shop.finished((await load()).discovery);
  const page = await load();
  const adopt = (change = (proposed) => proposed, changeOwn = (proposed) => proposed) => {
    const scopes = page.draft.scopes.map((group) => ({ ...group, fields: group.fields.map(changeOwn) }));
    return shop.act("adopt", {
      discoveryId: page.discovery.id,
      draft: { ...page.draft, fields: page.draft.fields.map(change), scopes },
    });
  };
  return { ...page, adopt };
}

export async function adopt(shop: TestShop) {
  return (await openAdoption(shop)).adopt();
}

/** The legacy shop, adopted whole and public. */
export async function adoptAsPublic(shop: TestShop) {
  saved(await (await openAdoption(shop)).adopt((proposed) => ({ ...proposed, isPublic: true })));
  return shop;
}

/** Once its search has ended. */
export async function openAccount(shop: TestShop) {
  const page = await shop.page("/app/moving-in", "app.moving-in");
  if (page.search.status === "done") return page;
  await shop.finished(page.search);
  return shop.page("/app/moving-in", "app.moving-in");
}

export async function putGlobal(shop: TestShop, name: string, value: unknown) {
  const response = await shop.request(`globals/${name}`, {
    method: "PUT",
    body: JSON.stringify({ value }),
    headers: { "If-Match": "*" },
  });
  const body = await response.json();
  if (response.status === 202) await shop.finished(body.job);
  return { status: response.status, body };
}

/** Undoes the newest of the changes that Activity lists for a query. */
export async function undoLatest(shop: TestShop, query = "") {
  return undoChange(shop, (await activity(shop, query)).entries[0].changeId);
}

export async function undoChange(shop: TestShop, id: string) {
  return shop.finished(saved(await shop.act("undo-job", { id }, {})));
}

/** What is asked once the merchant has confirmed an Undo. */
export async function questionAfterUndo(shop: TestShop, id: string) {
  const { question } = await shop.act("undo-job", { id });
  return (await shop.act("undo-job", { id, answer: { id: question.id, choices: {} } })).question;
}
