import { own, type Json, type JsonObject } from "../base/json";
import type { OwnDefinition, PublicContent, PublicRow, Resolved } from "../content/public/resolve";
import { element, fragment } from "../field-types/contracts/render-contract";
import { renderGroup, type BlockContext, type BlockOptions } from "./groups";
import { cellOf, isEmpty, itemsOf, sourceOf } from "./items";
import { pairFor } from "./layouts";

/** By key, an owner's public fields and what it shows in them. */
export interface OwnContent {
  definitions: Record<string, OwnDefinition>;
  values: JsonObject;
}

/** A plain field, as a label and a value for a list of them. */
export function renderPair(definition: OwnDefinition, value: Json, context: BlockContext): string {
  return fragment([pairFor(cellOf(definition, value, context))]).html;
}

/** An owner's section in the form of a shared one. Its key has a dot, so none of its fields has that name. */
export function asShared(key: string, definition: OwnDefinition, value: Json): [PublicContent, Resolved] {
  const rows = (definition.repeatable ? value : [{ key: null, index: 0, values: value }]) as unknown as PublicRow[];
  const definitions = {
    ...definition.fields,
    [key]: definition.repeatable ? definition : { ...definition, layout: "list" },
  };
  return [
    { fields: {}, sections: { [key]: rows }, definitions },
    { section: key, rows },
  ];
}

/** One without rows is a list of its fields, whatever the block's layout. */
function renderSection(
  key: string,
  definition: OwnDefinition,
  value: Json,
  options: BlockOptions,
  context: BlockContext,
): string {
  const [content, whole] = asShared(key, definition, value);
  const items = itemsOf(content, whole, context).filter((item) => !isEmpty(item));
  const chosen = definition.repeatable ? options : { ...options, layout: "auto" };
  return items.length > 0 ? renderGroup(sourceOf(content, whole), items, true, chosen, context) : "";
}

/** An owner's own values. Plain fields next to each other share a list. global-fields-values.liquid prints the same. */
export function renderFields(
  { definitions, values }: OwnContent,
  options: BlockOptions,
  context: BlockContext,
): string {
  const listOf = (pairs: string): string => pairs && element("dl", { class: "gf-fields" }, { html: pairs }).html;
  let html = "";
  let pairs = "";
  for (const [key, definition] of Object.entries(definitions)) {
    const value = own(values, key) ?? null;
    if (value === null) continue;
    const section = definition.fields && renderSection(key, definition, value, options, context);
    if (section === undefined) pairs += renderPair(definition, value, context);
    else if (section) [html, pairs] = [html + listOf(pairs) + section, ""];
  }
  return html + listOf(pairs);
}

/** A variant's field takes the place and the label of its product's with the same key. Its other fields come last. */
export function withVariant(product: OwnContent, variant: OwnContent): OwnContent {
  const definitions = { ...product.definitions };
  for (const [key, definition] of Object.entries(variant.definitions)) {
    const [value, inherited] = [variant, product].map(({ values }) => JSON.stringify(own(values, key)));
    const shown = value && value !== inherited ? definition : own(definitions, key);
    definitions[key] = { ...(shown ?? definition), label: definition.label };
  }
  return { definitions, values: { ...product.values, ...variant.values } };
}
