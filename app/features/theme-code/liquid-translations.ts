// The parts of a snippet that read translations. A shop with one language gets none of them.
import { ITEM_KEYS_NAMESPACE, TRANSLATIONS_NAMESPACE, type FieldDefinition } from "~/model/content/definitions/schema";
import { isTranslatedByApp } from "~/model/content/translations/translatable-texts";
import { assign, block, type Lines, type SnippetState } from "./liquid-parts";

/** Where the page's language has its texts, and where the language that it falls back to has. */
export type Texts = [own: string, base: string];

export const SINGLE_VALUE_KEY = "'#0'";

export function isTranslated(state: SnippetState, field: FieldDefinition): boolean {
  return state.isMultilingual && isTranslatedByApp(field);
}

/**
 * Sets `gf_base` to `fr` for `fr-CA`, and names the metafields that `textsOf` reads. All stay nil in the primary
 * language. `suffix` is Liquid for what follows the language in those names.
 */
export function chooseLanguage(suffix: string): Lines {
  const published = "shop.published_locales | where: 'iso_code', gf_base | map: 'iso_code' | first";
  return block("unless request.locale.primary", [
    assign("gf_base", "request.locale.iso_code | split: '-' | first"),
    assign("gf_set", `request.locale.iso_code | downcase | append: ${suffix}`),
    assign("gf_base_set", `${published} | append: ${suffix}`),
  ]);
}

export function textsOf({ owner = "shop" }: SnippetState): Texts {
  const texts = (name: string): string => `${owner}.metafields.${TRANSLATIONS_NAMESPACE}[${name}].value.texts`;
  return [texts("gf_set"), texts("gf_base_set")];
}

/** `field` is a member, such as `.title` or `[gf_field]`. */
export function translationIn(texts: Texts, field: string, key: string): string {
  return texts.map((set) => `${set}${field}[${key}].value`).join(" | default: ");
}

/** `table` is a member too. */
export function itemKeysPath({ owner = "shop" }: SnippetState, table: string): string {
  return `${owner}.metafields.${ITEM_KEYS_NAMESPACE}${table}.value`;
}

/** The key that the translations of row `gf_row` are filed under. */
export function rowKey(rowTable: string | undefined, itemKeys: string): string {
  return `${rowTable ? `${rowTable}[gf_row].key | default: ` : ""}${itemKeys}[gf_row][0] | append: ''`;
}
