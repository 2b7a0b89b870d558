// Badges for a theme whose product cards take no app blocks. It runs for every card, so it assigns no column.
import { indent } from "~/model/base/indent";
import { readColumn } from "~/model/content/codec/decode";
import { keysMetafield } from "~/model/content/codec/item-keys";
import {
  allowsTarget,
  type FieldDefinition,
  type GlobalDefinition,
  type ReferenceField,
} from "~/model/content/definitions/schema";
import { referenceKey } from "~/model/content/references/references";
import { storageOf } from "~/model/content/shop/shop-state";
import { translationKeySuffix } from "~/model/content/translations/translations";
import { summarizeCell, type Table } from "~/model/content/values/tables";
import { servedOrPlain } from "~/model/field-types/media/image-liquid";
import { countriesFieldOf, skipOtherCountries } from "./liquid-countries";
import {
  assign,
  block,
  contentPath,
  guard,
  isSafeName,
  literalText,
  member,
  shownTables,
  tag,
  type Lines,
  type SnippetState,
} from "./liquid-parts";
import { eachRow, indexOfKey } from "./liquid-reference-rows";
import { chooseLanguage, isTranslated, itemKeysPath, rowKey, textsOf, translationIn } from "./liquid-translations";
import { referencePaths, referencesIn } from "./reference-paths";

const MAX_BADGES = 3;
const ICON_SIZE = 16;

const BADGE_STYLE = [
  "display: inline-flex",
  "align-items: center",
  "width: fit-content",
  "gap: 0.35em",
  "margin: 0.4em 0.2em 0 0",
  "padding: 0.2em 0.7em",
  "background: #8882",
  "border-radius: var(--badge-corner-radius, 1em)",
  "font-size: 0.75em",
  "line-height: 1.4",
].join("; ");

/** Runs `body` for each of the product's references to the section, in the order of `fields`. */
function eachReference(state: SnippetState, fields: ReferenceField[], section: string, body: Lines): Lines {
  const walk = (references: string): Lines => [
    assign("gf_references", `${references} | where: 'section', '${section}'`),
    ...block("for gf_reference in gf_references", body),
  ];
  const [only, ...others] = fields;
  if (only && others.length === 0) return walk(referencePaths(state, only, "card_product").references);
  return [
    assign("gf_fields", `'${fields.map(referenceKey).join(" ")}' | split: ' '`),
    ...block("for gf_field in gf_fields", [
      assign("gf_path", "gf_field | split: '.'"),
      ...walk(referencesIn(state, "card_product.metafields[gf_path.first][gf_path.last]")),
    ]),
  ];
}

function printIcon(state: SnippetState, table: Table, field: FieldDefinition): Lines {
  const { syntax, example } = readColumn(storageOf(state), table, field);
  const cell = `${contentPath(state, field.name, field)}[gf_row]`;
  const attributes = `alt="" width="${ICON_SIZE}" height="${ICON_SIZE}" loading="lazy" style="object-fit: contain"`;
  const image = (address: string): string => `<img src="{{ ${address} | escape }}" ${attributes}>`;
  if (typeof example === "string") return [guard(`if ${cell} != blank`, image(cell))];
  const item = syntax === "accentuate" || field.rules.multiple ? `${cell}[0]` : cell;
  const address = `${item}.${syntax === "accentuate" ? "src" : "url"}`;
  // A small copy, which is still sharp on a dense screen.
  const maxWidth = 3 * ICON_SIZE;
  const plain = image(syntax === "accentuate" ? address : `${address} | replace: '?', '?width=${maxWidth}&'`);
  return state.hasImageSettings
    ? block(`if ${address}`, servedOrPlain({ item, address, maxWidth }, `sizes="${ICON_SIZE}px" ${attributes}`, plain))
    : [guard(`if ${address}`, plain)];
}

/** Nothing unless `global` is a public section with rows and a text field, which products can point at. */
export function liquidForCard(state: SnippetState, global: GlobalDefinition): string {
  const table = global.private ? undefined : shownTables(global).find(({ hasRowKeys }) => hasRowKeys);
  const text = table?.fields.find(({ type }) => type === "text");
  const fields = state.schema.referenceFields.filter(
    (field) =>
      field.scope === "product" && allowsTarget(field, global.name) && [field.namespace, field.name].every(isSafeName),
  );
  if (!table || !text || fields.length === 0) return "";

  const icon = table.fields.find(({ type, rules }) => type === "media" && !rules.anyFile);
  const countries = countriesFieldOf(global);
  const [rows, texts] = [contentPath(state, global.name), contentPath(state, text.name, text)];
  const fallback = literalText(summarizeCell(text, text.default));
  const isLocal = isTranslated(state, text);
  const key = rowKey(table.hasRowTable ? rows : undefined, itemKeysPath(state, member(keysMetafield(global.name).key)));
  const words = [
    isLocal ? `${translationIn(textsOf(state), member(text.name), "gf_key")} | default: ` : "",
    `${texts}[gf_row] | escape`,
    fallback ? ` | default: '${fallback}'` : "",
  ].join("");
  const badge = [
    guard(`if gf_shown.size == ${MAX_BADGES} or gf_reference.field`, tag("break")),
    guard(`if gf_shown contains gf_row${fallback ? "" : ` or ${texts}[gf_row] == blank`}`, tag("continue")),
    ...(countries ? skipOtherCountries(`${contentPath(state, countries.name, countries)}[gf_row]`) : []),
    assign("gf_shown", "(gf_row..gf_row) | concat: gf_shown"),
    ...(isLocal ? [assign("gf_key", key)] : []),
    `<span class="global-${global.name}-badge" style="${BADGE_STYLE}">`,
    ...(icon ? indent(printIcon(state, table, icon)) : []),
    `  {{- ${words} -}}`,
    "</span>",
  ];
  // A column may end early, and the rows after that show only where there is a default.
  const count = `${fallback && table.hasRowTable ? rows : texts}.size`;
  return [
    ...(isLocal ? chooseLanguage(`'${translationKeySuffix(global.name)}'`) : []),
    assign("gf_shown", "'' | split: ','"),
    ...eachReference(state, fields, global.name, [
      assign("gf_index", "gf_reference.index"),
      guard("if gf_reference.key", assign("gf_index", table.hasRowTable ? indexOfKey(rows) : "-1")),
      ...eachRow(count, badge),
    ]),
  ].join("\n");
}
