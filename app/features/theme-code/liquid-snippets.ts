// The Liquid for one field or section. Each field has its own markup, which a theme's developer can change.
import { indent } from "~/model/base/indent";
import { keysMetafield } from "~/model/content/codec/item-keys";
import {
  definedTypeOf,
  hasNamespace,
  type FieldDefinition,
  type GlobalDefinition,
} from "~/model/content/definitions/schema";
import { translationKeySuffix } from "~/model/content/translations/translations";
import type { Table } from "~/model/content/values/tables";
import { countriesFieldOf, onlyInCountries, skipOtherCountries } from "./liquid-countries";
import { chooseLabel, isLabelled, labelMarkup, quotedLabel } from "./liquid-labels";
import {
  assign,
  block,
  classFor,
  contentPath,
  emptyWord,
  list,
  listItem,
  literalText,
  member,
  metafieldPath,
  shownTables,
  tag,
  unlessEmpty,
  type Lines,
  type SnippetState,
} from "./liquid-parts";
import {
  chooseLanguage,
  isTranslated,
  itemKeysPath,
  rowKey,
  SINGLE_VALUE_KEY,
  textsOf,
  translationIn,
  type Texts,
} from "./liquid-translations";
import { printingOf } from "./liquid-values";

const TEXTS: Texts = ["gf_texts", "gf_base_texts"];

/** Prefixed, so that a field called `product` hides nothing of the theme's. */
function variableFor(name: string): string {
  return `${hasNamespace(name) ? "field" : "global"}_${name.replace(".", "_")}`;
}

/** Shopify's own lists of references can be walked, but not read by position. */
function isWalked({ fields }: Table): boolean {
  return fields.some((field) => definedTypeOf(field)?.startsWith("list."));
}

function labelFor(state: SnippetState, field: FieldDefinition): { setup: Lines; markup: string } {
  const setup = state.isMultilingual ? chooseLabel(field) : [];
  if (setup.length > 0) return { setup, markup: labelMarkup("gf_label") };
  const markup =
    state.isMultilingual && !hasNamespace(field.name)
      ? labelMarkup(quotedLabel(field.label), translationIn(TEXTS, member(field.name), "'#label'"))
      : `<span class="gf-field-label">${literalText(field.label)}:</span> `;
  return { setup, markup };
}

function printCell(state: SnippetState, global: GlobalDefinition, table: Table, field: FieldDefinition): Lines {
  const column = variableFor(field.name);
  const value = !table.repeatable ? column : isWalked(table) ? "gf_entry" : `${column}[gf_row]`;
  const metafield = metafieldPath(state, field.name);
  const { filled, fallback, isReplaced } = printingOf(state, table, field, { value, metafield });
  const label = isLabelled(global, field) ? labelFor(state, field) : { setup: [], markup: "" };
  const wrap = (content: Lines, attributes = ""): Lines => {
    const tags: [string, string] = [`<div class="${classFor(field.name)}"${attributes}>${label.markup}`, "</div>"];
    // Markup with logic in it may print nothing, as for a product that is gone.
    return content.length === 1 ? [tags.join(content.join(""))] : unlessEmpty("gf_cell", tags, content);
  };
  const translation = translationIn(TEXTS, member(field.name), table.repeatable ? "gf_key" : SINGLE_VALUE_KEY);
  const hasFallback = fallback.length > 0;
  return [
    ...label.setup,
    ...(isTranslated(state, field) ? [assign("gf_translated", translation)] : []),
    tag(`if ${value} != ${emptyWord(field)}${isReplaced && hasFallback ? " or gf_translated" : ""}`),
    ...indent(wrap(filled, isReplaced ? '{% if gf_translated %} dir="auto"{% endif %}' : "")),
    ...(hasFallback ? [tag("else"), ...indent(wrap(fallback))] : []),
    tag("endif"),
  ];
}

function printTable(state: SnippetState, global: GlobalDefinition, table: Table): Lines {
  const countries = table.hasRowKeys ? countriesFieldOf(global) : undefined;
  const columns = [...table.fields, ...(countries ? [countries] : [])];
  const rowTable = table.hasRowTable ? variableFor(table.name) : undefined;
  const reads = [
    ...(rowTable ? [assign(rowTable, contentPath(state, table.name))] : []),
    ...columns.map((field) => assign(variableFor(field.name), contentPath(state, field.name, field))),
  ];
  const cells = table.fields.flatMap((field) => printCell(state, global, table, field));
  if (!table.repeatable) return [...reads, ...cells];

  const className = `${classFor(table.name)}-list`;
  if (isWalked(table))
    return [...reads, ...list(className, block(`for gf_entry in ${variableFor(table.name)}`, listItem(cells)))];
  const hasKeys = table.fields.some((field) => isTranslated(state, field));
  // Columns that others wrote may differ in length, and the row table may be missing.
  const sizes = [...(rowTable ? [rowTable] : []), ...table.fields.map(({ name }) => variableFor(name))];
  const row = [
    ...(countries ? skipOtherCountries(`${variableFor(countries.name)}[gf_row]`) : []),
    ...(hasKeys ? [assign("gf_key", rowKey(rowTable, "gf_keys"))] : []),
    ...listItem(cells),
  ];
  return [
    ...reads,
    ...(hasKeys ? [assign("gf_keys", itemKeysPath(state, member(keysMetafield(table.name).key)))] : []),
    assign("gf_last", `0${sizes.map((variable) => ` | at_least: ${variable}.size`).join("")} | minus: 1`),
    ...list(className, block("for gf_row in (0..gf_last)", row)),
  ];
}

function readTranslations(state: SnippetState, global: GlobalDefinition, fields: FieldDefinition[]): Lines {
  const hasLabel = (field: FieldDefinition): boolean =>
    isLabelled(global, field) && (!hasNamespace(field.name) || chooseLabel(field).length > 0);
  if (!state.isMultilingual || !fields.some((field) => isTranslated(state, field) || hasLabel(field))) return [];
  const [own, base] = textsOf(state);
  return [...chooseLanguage(`'${translationKeySuffix(global.name)}'`), assign(TEXTS[0], own), assign(TEXTS[1], base)];
}

export function liquidForGlobal(state: SnippetState, global: GlobalDefinition): string {
  const tables = shownTables(global);
  if (tables.length === 0) return "";
  const fields = tables.flatMap((table) => table.fields);
  const lines = [
    ...readTranslations(state, global, fields),
    ...tables.flatMap((table) => printTable(state, global, table)),
  ];
  const countries = global.repeatable ? undefined : countriesFieldOf(global);
  if (!countries) return lines.join("\n");
  const variable = variableFor(countries.name);
  return [assign(variable, contentPath(state, countries.name, countries)), ...onlyInCountries(variable, lines)].join(
    "\n",
  );
}
