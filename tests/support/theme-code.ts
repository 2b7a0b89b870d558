import type { TestShop } from "./test-shop";

export async function codeForGlobal(shop: TestShop, name: string) {
  return (await shop.page(`/app/globals/${name}`, "app.globals.$name._index")).themeCode;
}

export async function codeForReferenceField(shop: TestShop, key: string, scope = "product") {
  return (await shop.page(`/app/reference-fields/${scope}/${key}`, "app.reference-fields.$scope.($key)")).themeCode;
}

export async function codeForField(shop: TestShop, key: string, scope = "product") {
  return (await shop.page(`/app/fields/${scope}/${key}`, "app.fields.$scope.$key")).themeCode;
}

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"' };

/** The pieces of text in some HTML. Markup that wasn't escaped would go missing from them. */
export function textsIn(html: string) {
  const decode = (text: string) =>
    text.replaceAll(/&(?:#(\d+)|(\w+));/g, (_entity, code, name) =>
      code ? String.fromCodePoint(Number(code)) : ENTITIES[name],
    );
  return html
    .split(/<[^>]*>/)
    .map((text) => decode(text).trim())
    .filter(Boolean);
}

export function withoutLabels(html: string) {
  return html.replaceAll(/<span class="gf-field-label">[^<]*<\/span> /g, "");
}

/** What generated Liquid prints for an example of `examplesFor`. */
export function inLiquid(type: string, { value, shows, markup = "" }) {
  return type === "color" ? { shows: [], markup: `background-color: ${value}` } : { shows, markup };
}
