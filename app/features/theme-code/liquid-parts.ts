import { itemTypeOf } from "~/model/content/custom-data/custom-fields";
import { isTypedList } from "~/model/content/values/cells";
import { splitKey, syntaxOfType, type Syntax } from "~/model/base/metafield";
import { readColumn } from "~/model/content/codec/decode";
import { definedTypeOf, hasNamespace, valueMetafield, type FieldDefinition } from "~/model/content/definitions/schema";
import { storageOf, storedGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { summarizeCell, type Table } from "~/model/content/values/tables";
import { findFieldType } from "~/model/field-types";
import type { LiquidSource } from "~/model/field-types/contracts/contract";

export type Lines = string[];

/** A shop, whether it has more languages than one, and for a resource field the Liquid object that has it. */
export type SnippetState = ShopState & { isMultilingual: boolean; owner?: string };

export function indent(lines: Lines): Lines {
  return lines.map((line) => `  ${line}`);
}

export function tag(markup: string): string {
  return `{%- ${markup} -%}`;
}

export function block(opening: string, body: Lines): Lines {
  return [tag(opening), ...indent(body), tag(`end${opening.split(" ")[0] ?? ""}`)];
}

/** Others can write the schema too, so a name is checked again before it goes into code. */
export function isSafeName(name: string): boolean {
  return /^([\w-]+\.)?[\w-]+$/.test(name);
}

/** With a dot, Liquid would take `size`, `first` and `last` for its own. */
export function member(name: string): string {
  return /^(?!(size|first|last)$)[a-z_][\w-]*$/i.test(name) ? `.${name}` : `['${name}']`;
}

/** Prefixed, so that a field called `product` hides nothing of the theme's. */
export function variableFor(name: string): string {
  return `${hasNamespace(name) ? "field" : "global"}_${flatName(name)}`;
}

/** A resource field's name without its dot. */
export function flatName(name: string): string {
  return name.replace(".", "_");
}

export function classFor(name: string): string {
  return hasNamespace(name) ? `field-${splitKey(name).key}` : `global-${name}`;
}

export function metafieldPath({ owner = "shop" }: SnippetState, name: string): string {
  const { namespace, key } = valueMetafield(name);
  return `${owner}.metafields${member(namespace)}${member(key)}`;
}

/** Text that is inert both as HTML and as Liquid. */
function literalText(text: string): string {
  return text.replaceAll(/[&<>"'{}]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function syntaxOf(state: ShopState, name: string, field?: FieldDefinition): Syntax {
  const type = (field && definedTypeOf(field)) ?? storedGlobal(state, name)?.type ?? field?.storedAs?.type;
  return type ? syntaxOfType(type) : state.schema.syntax;
}

/** Liquid counts `false` as blank. */
export function emptyWord(field: FieldDefinition | undefined): string {
  return field?.type === "boolean" ? "nil" : "blank";
}

/** The one place where a snippet reads the metafield of a field or of a row table. */
export function readGlobal(state: SnippetState, name: string, field?: FieldDefinition): Lines {
  const path = metafieldPath(state, name);
  const content = syntaxOf(state, name, field) === "native" ? `${path}.value` : path;
  return [
    `assign ${variableFor(name)} = nil`,
    `if ${path} != ${emptyWord(field)}`,
    `  assign ${variableFor(name)} = ${content}`,
    "endif",
  ];
}

/**
 * Prints a field's value, or its default, or nothing. `index` is the variable that holds the row's position.
 * `translating` are the lines that set `gf_translated`.
 */
export function printCell(
  state: SnippetState,
  table: Table,
  field: FieldDefinition,
  index: string,
  translating?: Lines,
): Lines {
  const type = findFieldType(field.type);
  if (!type) return [];
  const { syntax, metafieldType, example } = readColumn(storageOf(state), table, field);
  const isItem = isTypedList({ field, metafieldType });
  const value = table.repeatable ? "gf_value" : variableFor(field.name);
  // Markup with logic in it may print nothing, as for a product that is gone.
  const wrap = (content: Lines, attributes = ""): Lines => {
    const tags: [string, string] = [`<div class="${classFor(field.name)}"${attributes}>`, "</div>"];
    return content.length === 1 ? [tags.join(content.join(""))] : unlessEmpty("gf_cell", tags, content);
  };
  const source = {
    value,
    syntax,
    metafield: metafieldPath(state, field.name),
    metafieldType: isItem ? itemTypeOf(metafieldType) : metafieldType,
    example,
    validations: field.rules,
  };
  const print = (from: LiquidSource): Lines => type.liquid?.(from) ?? [`{{ ${from.value} | escape }}`];
  const fallback = summarizeCell(field, type.stored[syntax].absent ?? field.default);
  const isFilled = `${value} != ${emptyWord(field)}`;
  const isPartly = translating && type.translation?.apply !== undefined;
  const translated = translating &&
    !isPartly && [
      tag(`if gf_translated != blank${fallback ? "" : ` and ${isFilled}`}`),
      ...indent(
        wrap(print({ ...source, value: "gf_translated", syntax: "native", metafieldType: "json" }), ' dir="auto"'),
      ),
    ];
  return [
    ...(table.repeatable && !isItem ? [tag(`assign gf_value = ${variableFor(field.name)}[${index}]`)] : []),
    ...(translating ?? []),
    ...(translated || []),
    tag(`${translated ? "elsif" : "if"} ${isFilled}`),
    ...indent(wrap(print({ ...source, translated: isPartly ? "gf_translated" : undefined }))),
    ...(fallback ? [tag("else"), ...indent(wrap([literalText(fallback)]))] : []),
    tag("endif"),
  ];
}

/** Wraps what `body` prints in an element, unless that is nothing. */
export function unlessEmpty(variable: string, [open, close]: [string, string], body: Lines): Lines {
  return [
    ...block(`capture ${variable}`, body),
    ...block(`if ${variable} != blank`, [`${open}{{ ${variable} }}${close}`]),
  ];
}

export function liquidTag(statements: Lines): Lines {
  return ["{%- liquid", ...indent(statements), "-%}"];
}
