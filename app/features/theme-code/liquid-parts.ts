import { indent } from "~/model/base/indent";
import { splitKey, syntaxOfType } from "~/model/base/metafield";
import {
  definedTypeOf,
  hasNamespace,
  valueMetafield,
  type FieldDefinition,
  type GlobalDefinition,
} from "~/model/content/definitions/schema";
import { COUNTRIES_TYPE } from "~/model/content/public/countries";
import { storedGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { tablesOf, type Table } from "~/model/content/values/tables";
import { findFieldType } from "~/model/field-types";

export type Lines = string[];

/** A shop, what it uses that takes more code, and for a resource field the Liquid object that has it. */
export type SnippetState = ShopState & { isMultilingual: boolean; hasImageSettings?: boolean; owner?: string };

export function tag(markup: string): string {
  return `{%- ${markup} -%}`;
}

export function assign(variable: string, expression: string): string {
  return tag(`assign ${variable} = ${expression}`);
}

export function block(opening: string, body: Lines): Lines {
  return [tag(opening), ...indent(body), tag(`end${opening.split(" ")[0] ?? ""}`)];
}

/** A condition and the one short thing that it guards. */
export function guard(opening: string, body: string): string {
  return block(opening, [body])
    .map((line) => line.trim())
    .join("");
}

export function liquidTag(statements: Lines): Lines {
  return ["{%- liquid", ...indent(statements), "-%}"];
}

/** One branch for each distinct body. The commonest is the `else`, so `variable` must hold one of the names. */
export function branches(variable: string, bodies: (readonly [name: string, body: readonly string[]])[]): Lines {
  const groups = [...Map.groupBy(bodies, ([, body]) => body.join("\n")).values()]
    .map((group) => ({ names: new Set(group.map(([name]) => `'${name}'`)), body: [...(group[0]?.[1] ?? [])] }))
    .sort((one, other) => one.names.size - other.names.size);
  const usual = groups.pop()?.body ?? [];
  if (groups.length === 0) return usual;
  const special = groups.flatMap(({ names, body }) => [tag(`when ${[...names].join(", ")}`), ...indent(body)]);
  return block(`case ${variable}`, [...special, tag("else"), ...indent(usual)]);
}

/** Wraps what `body` prints in an element, unless that is nothing. */
export function unlessEmpty(variable: string, [open, close]: [string, string], body: Lines): Lines {
  return [...block(`capture ${variable}`, body), guard(`if ${variable} != blank`, `${open}{{ ${variable} }}${close}`)];
}

export function listItem(cells: Lines): Lines {
  return unlessEmpty("gf_item", ["<li>", "</li>"], cells);
}

export function list(className: string, items: Lines): Lines {
  return unlessEmpty("gf_items", [`<ul class="${className}" role="list">`, "</ul>"], items);
}

/** Text that is inert as HTML, as Liquid and inside Liquid's quotes. */
export function literalText(text: string): string {
  return text.replaceAll(/[&<>"'{}\\\r\n]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Others can write the schema too, so a name is checked again before it goes into code. */
export function isSafeName(name: string): boolean {
  return /^([\w-]+\.)?[\w-]+$/.test(name);
}

/** With a dot, Liquid would take `size`, `first` and `last` for its own. */
export function member(name: string): string {
  return /^(?!(size|first|last)$)[a-z_][\w-]*$/i.test(name) ? `.${name}` : `['${name}']`;
}

export function classFor(name: string): string {
  return hasNamespace(name) ? `field-${splitKey(name).key}` : `global-${name}`;
}

export function metafieldPath({ owner = "shop" }: SnippetState, name: string): string {
  const { namespace, key } = valueMetafield(name);
  return `${owner}.metafields${member(namespace)}${member(key)}`;
}

/** What the metafield of a field or a row table holds. One of a legacy type has no `.value`. */
export function contentPath(
  state: SnippetState,
  name: string,
  field?: FieldDefinition,
  metafield = metafieldPath(state, name),
): string {
  const type = (field && definedTypeOf(field)) ?? storedGlobal(state, name)?.type ?? field?.storedAs?.type;
  return (type ? syntaxOfType(type) : state.schema.syntax) === "native" ? `${metafield}.value` : metafield;
}

/** Liquid counts `false` as blank. */
export function emptyWord(field: FieldDefinition): string {
  return field.type === "boolean" ? "nil" : "blank";
}

/** A section's private fields are left out: printing them would publish them. */
export function shownTables(global: GlobalDefinition): Table[] {
  const isShown = (field: FieldDefinition): boolean =>
    isSafeName(field.name) &&
    (field === global || !field.private) &&
    field.type !== COUNTRIES_TYPE &&
    findFieldType(field.type) !== undefined;
  return tablesOf(global)
    .map((table) => ({ ...table, fields: table.fields.filter(isShown) }))
    .filter(({ name, fields }) => isSafeName(global.name) && isSafeName(name) && fields.length > 0);
}
