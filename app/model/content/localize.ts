import { mapValues, own, type Json } from "~/model/base/json";
import { findFieldType } from "~/model/field-types";
import type { PublicContent } from "./resolve";

/** `fr-CA` falls back to `fr`, and then to the primary language, which comes first in `published`. */
export function localesFor(asked: string | undefined, published: string[]): string[] {
  const wanted = (asked ?? "").trim().toLowerCase().replace("_", "-");
  const find = (code: string | undefined): string[] => published.filter((locale) => locale.toLowerCase() === code);
  return [...find(wanted), ...find(wanted.split("-")[0]), ...published.slice(0, 1)];
}

/** The content in one language. */
export function localize(content: PublicContent, locales: string[]): PublicContent {
  if (locales.length === 0) return content;
  const narrow = (value: Json, name: string): Json => {
    const definition = own(content.definitions, name);
    const type = findFieldType(definition?.type ?? "");
    const one = (item: Json): Json => (item !== null && type?.localize ? type.localize(item, locales) : item);
    return definition?.repeatable && Array.isArray(value) ? value.map(one) : one(value);
  };
  return {
    ...content,
    fields: mapValues(content.fields, narrow),
    sections: mapValues(content.sections, (rows) =>
      rows.map((row) => ({ ...row, values: mapValues(row.values, narrow) })),
    ),
  };
}
