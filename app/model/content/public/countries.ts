import { isObject, mapValues, type Json } from "~/model/base/json";
import type { FieldDefinition, GlobalDefinition } from "../definitions/schema";
import { findField, type PublicContent, type PublicDefinition, type PublicRow } from "./resolve";

export const COUNTRIES_TYPE = "countries";

/** An empty cell means everywhere, and so does a reader who is given no country. */
export function allowsCountry(cell: Json | undefined, country: string | undefined): boolean {
  if (!country || !isObject(cell)) return true;
  const { only, except } = cell;
  return Array.isArray(only) ? only.includes(country) : !(Array.isArray(except) && except.includes(country));
}

/** The name of the field that says where a section's rows show. */
export function countryFieldOf(fields: [name: string, definition: PublicDefinition | undefined][]): string | undefined {
  return fields.find(([, definition]) => definition?.type === COUNTRIES_TYPE)?.[0];
}

/** The same for a section's public rows. */
export function countryFieldInRows(content: PublicContent, rows: PublicRow[]): string | undefined {
  return countryFieldOf(Object.keys(rows[0]?.values ?? {}).map((name) => [name, findField(content, name)]));
}

/** The same in a definition. A field that stands alone has no rows to hide. */
export function countryFieldInSection(global: GlobalDefinition): FieldDefinition | undefined {
  return global.kind === "section" ? global.fields.find(({ type }) => type === COUNTRIES_TYPE) : undefined;
}

/** The rows that are left keep their `index`, which references go by. */
export function forCountry(content: PublicContent, country: string | undefined): PublicContent {
  if (!country) return content;
  const allowed = (rows: PublicRow[]): PublicRow[] => {
    const field = countryFieldInRows(content, rows);
    return field === undefined ? rows : rows.filter(({ values }) => allowsCountry(values[field], country));
  };
  return { ...content, sections: mapValues(content.sections, allowed) };
}
