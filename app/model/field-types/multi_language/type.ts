import { isObject, mapValues } from "~/model/base/json";
import { Invalid, type FieldType } from "../contracts/contract";
import { fromObject, storedAsJson, textAt } from "../shared/json-form";

type Translations = Record<string, string>;

const LOCALE = /^[a-z]{2,3}(-[a-z0-9]{2,8})*$/i;

export const multiLanguage: FieldType<Translations> = {
  label: "Multi-language text",
  graphql: { type: "JSON" },
  takesDefault: false,
  parse: fromObject((object) => {
    if (
      !Object.entries(object).every(
        ([locale, text]) => LOCALE.test(locale) && (text === null || typeof text === "string"),
      )
    ) {
      return new Invalid("Enter one text for each language.");
    }
    const texts = Object.keys(object)
      .map((locale) => [locale, textAt(object, locale)] as const)
      .filter(([, text]) => text.trim() !== "");
    return texts.length > 0 ? Object.fromEntries(texts) : null;
  }),
  // Accentuate lists a language that has no text too.
  stored: storedAsJson("json", (texts, { previous, metafieldType }) => ({
    ...(metafieldType === "json_string" && isObject(previous) && mapValues(previous, (text) => text && "")),
    ...texts,
  })),
  // A language that isn't published yet stays out of the proxy.
  toPublic: (texts, { locales }) =>
    Object.fromEntries(Object.entries(texts).filter(([locale]) => locales.includes(locale))),
  localize: (texts, locales) => locales.map((locale) => textAt(texts, locale)).find(Boolean) ?? null,
  summarize: (texts) => Object.values(texts).join(" / ").replaceAll(/\s+/g, " "),
  liquid: ({ value }) => [
    "{%- assign gf_language = request.locale.iso_code | split: '-' | first -%}",
    "{%- assign gf_primary = shop.published_locales | where: 'primary' | map: 'iso_code' | first -%}",
    `{{ ${value}[request.locale.iso_code] | default: ${value}[gf_language] | default: ${value}[gf_primary] | escape | newline_to_br }}`,
  ],
};
