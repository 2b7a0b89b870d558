// What shoppers get of an owner's own content.
import { allowsCountry, countryFieldOf } from "../public/countries";
import { displayOf } from "../definitions/layout";
import { contentOf, describeField } from "../public/public-content";
import { own, type Json, type JsonObject } from "~/model/base/json";
import type { DecodedTable } from "../codec/decode";
import { fieldsOf, isPrivateIn, type GlobalDefinition, type ResourceField, type Schema } from "../definitions/schema";
import { publicFields } from "../edits/effects";
import type { CellView } from "../public/public-content";
import type { OwnDefinition, PublicContent } from "../public/resolve";
import { localize } from "../translations/localize";
import { mapParts } from "../values/rename";
import { cellOf, unreadableText } from "../values/tables";
import { fallbackOf } from "./fallback";
import { namespaceOf, shortName } from "./field-input";

/** A resource field without anything private. `shared` has, for each of its fields, the global's that it falls back on. */
export type PublicField = ResourceField & { shared?: { name: string; fields: Record<string, string> } };

/** Nothing for one that is private throughout. */
export function asPublic(field: ResourceField, schema: Schema): PublicField | undefined {
  const shown = publicFields({ globals: [field] });
  if (shown.length === 0) return undefined;
  const global = fallbackOf(field, schema);
  const sharedParts = global ? fieldsOf(global) : [];
  const pairs = fieldsOf(field).flatMap((part, index) => {
    const other = sharedParts[index];
    return global && other && shown.includes(part) && !isPrivateIn(global, other)
      ? [[part.name, other.name] as const]
      : [];
  });
  const shared = global && pairs.length > 0 && { shared: { name: global.name, fields: Object.fromEntries(pairs) } };
  return { ...field, ...(field.kind === "section" && { fields: shown }), ...shared };
}

/** What one owner's values are worked out from. */
export interface ValueSources {
  tablesOf: (field: PublicField) => Pick<DecodedTable, "table" | "rows">[];
  view: CellView;
  /** The names of the fields that don't apply to it. They show only what is stored. */
  excluded: string[];
  /** For a variant, what its product shows in the same field. */
  inherited?: (field: PublicField) => Json;
  /** The shop's public content, in the same language. */
  shared: PublicContent;
  /** The language, and those that it falls back on. */
  locales: string[];
}

function isBlank(value: Json): boolean {
  return value === null || (Array.isArray(value) && value.every(isBlank));
}

/** A value, a list of them, a repeatable section's rows, or another section's values by field. Null is nothing. */
function valueIn(
  content: PublicContent,
  field: PublicField,
  name: string,
  nameOf = (part: string): string | undefined => part,
): Json {
  if (field.kind === "field") {
    const value = own(content.fields, name) ?? null;
    return isBlank(value) ? null : value;
  }
  const rows = (own(content.sections, name) ?? []).map(({ key, index, values }) => {
    const cells = field.fields.map(
      (part) => [shortName(part.name, namespaceOf(field)), own(values, nameOf(part.name) ?? "") ?? null] as const,
    );
    return { key, index, values: Object.fromEntries(cells) };
  });
  if (rows.every(({ values }) => Object.values(values).every(isBlank))) return null;
  return field.repeatable ? rows : (rows[0]?.values ?? null);
}

/** Whether anything that can be read is stored. An unticked box in Accentuate syntax stores nothing. */
export function hasOwnValue(tables: (Pick<DecodedTable, "table" | "rows"> & Partial<DecodedTable>)[]): boolean {
  return tables.some(({ table, rows, columns }) =>
    table.fields.some(
      (field, index) =>
        (!columns || columns[index]?.metafield) &&
        rows.some((row) => cellOf(row, field) !== null && unreadableText(cellOf(row, field)) === undefined),
    ),
  );
}

/** The owner's own value. Without one, its product's, then the shared content that it falls back on, and then the default. */
export function publicValueOf(field: PublicField, sources: ValueSources): Json {
  const { view, excluded, inherited, shared, locales } = sources;
  const tables = sources.tablesOf(field);
  const stored = (): Json =>
    valueIn(
      localize(
        contentOf([field], () => tables, { view }),
        locales,
      ),
      field,
      field.name,
    );
  if (hasOwnValue(tables)) return stored();
  if (excluded.includes(field.name)) return null;
  const { name, fields } = field.shared ?? {};
  return inherited?.(field) ?? (name ? valueIn(shared, field, name, (part) => own(fields, part)) : null) ?? stored();
}

/** By key. Those that show nothing are left out. */
export function publicValues(fields: PublicField[], sources: ValueSources): JsonObject {
  const values = fields.map((field) => [field.name, publicValueOf(field, sources)] as const);
  return Object.fromEntries(values.filter(([, value]) => value !== null));
}

/** With each label in the first of `locales` that it is translated into. */
export function labelledIn(field: PublicField, locales: string[]): PublicField {
  const labelOf = ({ label, translatedLabels }: GlobalDefinition): string =>
    locales.map((locale) => own(translatedLabels, locale)).find(Boolean) ?? label;
  return mapParts(field, (part) => ({ ...part, label: labelOf(part) })) as PublicField;
}

/** By key, what a renderer needs to know of them. */
export function describeFields(fields: PublicField[]): Record<string, OwnDefinition> {
  const entries = fields.map((field): [string, OwnDefinition] => {
    if (field.kind === "field") return [field.name, describeField(field)];
    const parts = field.fields.map((part) => [shortName(part.name, namespaceOf(field)), describeField(part)] as const);
    const { label, repeatable } = field;
    return [field.name, { label, type: "section", repeatable, ...displayOf(field), fields: Object.fromEntries(parts) }];
  });
  return Object.fromEntries(entries);
}

/** The values of these fields alone, without the rows that aren't for this country. */
export function valuesFor(fields: Record<string, OwnDefinition>, values: JsonObject, country?: string): JsonObject {
  const shown = Object.entries(values).flatMap(([key, value]): [string, Json][] => {
    const definition = own(fields, key);
    const column = countryFieldOf(Object.entries(definition?.fields ?? {}));
    if (column === undefined) return definition ? [[key, value]] : [];
    const isAllowed = (cells: Json | undefined): boolean => allowsCountry((cells as JsonObject)[column], country);
    if (!Array.isArray(value)) return isAllowed(value) ? [[key, value]] : [];
    const rows = value.filter((row) => isAllowed((row as JsonObject).values));
    return rows.length > 0 ? [[key, rows]] : [];
  });
  return Object.fromEntries(shown);
}
