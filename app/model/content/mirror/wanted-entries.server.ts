// What a section's entries should hold.
import { own, type Json } from "~/model/base/json";
import { metafieldText } from "~/model/base/metafield";
import { linkKey, type LinkIndex, type ShopDetails } from "~/model/base/resource";
import { findFieldType } from "~/model/field-types";
import { contentFrom } from "../codec/decode";
import type { SectionDefinition } from "../definitions/schema";
import { effectiveValue } from "../public/public-content";
import { mayHaveTranslations } from "../resource-fields/shopify-translations";
import { decodeGlobal, type ShopState } from "../shop/shop-state";
import { localesFor, translationLocales } from "../translations/localize";
import { storedTranslations, translatedGlobal } from "../translations/translations";
import { encodeCell } from "../values/cells";
import { convertCell } from "../values/convert-cell.server";
import { cellOf, type Content } from "../values/tables";
import { cellName, handleFor, ONLY_HANDLE, type EntryCells, type MirroredField } from "./shape";

export interface EntrySources {
  fields: MirroredField[];
  links: LinkIndex;
  shop: ShopDetails;
  /** The languages to give translations in. */
  locales: string[];
}

export interface WantedEntries {
  /** By handle, in the order of the rows. */
  entries: Map<string, EntryCells>;
  /** The fields with an image that isn't among the store's files, which Shopify can't point at. */
  withOutsideFiles: Set<MirroredField>;
}

/** By handle and then by field, one cell or a list's. */
function cellsByHandle(section: SectionDefinition, content: Content, fields: MirroredField[]): Map<string, Json[][]> {
  const rowsOf = (name: string): Content[string] => own(content, name) ?? [];
  if (!section.repeatable)
    return new Map([[ONLY_HANDLE, fields.map(({ source }) => rowsOf(source.name).map((row) => cellOf(row, source)))]]);
  return new Map(
    rowsOf(section.name).map((row) => [handleFor(section, row), fields.map(({ source }) => [cellOf(row, source)])]),
  );
}

export function wantedEntries(
  state: ShopState,
  section: SectionDefinition,
  { fields, links, shop, locales }: EntrySources,
): WantedEntries {
  const withOutsideFiles = new Set<MirroredField>();
  const published = shop.locales.flatMap((language) => (language.published ? language.locale : []));

  /** Shopify refuses a reference to something that is gone, and takes none by a handle. */
  const livePointers = (field: MirroredField, value: Json): Json => {
    const targets = findFieldType(field.source.type)?.targets?.(value) ?? [];
    if (Array.isArray(value) && targets.length < value.length) withOutsideFiles.add(field);
    const ids = [...new Set(targets.flatMap((target) => links[linkKey(target)]?.id ?? []))];
    return ids.length > 0 ? ids.map((id) => ({ id })) : null;
  };
  const converted = (field: MirroredField, cell: Json, languages: string[]): Json => {
    const { source, form, type } = field;
    const value = effectiveValue(source, cell);
    const localized = value === null ? undefined : findFieldType(source.type)?.localize?.(value, languages);
    if (value === null || localized !== undefined) return localized ?? null;
    if (type.endsWith("_reference")) return livePointers(field, value);
    return source.type === form.type ? value : convertCell(source, form, value, shop).value;
  };
  const textOf = (field: MirroredField, cells: Json[], languages: string[]): string | undefined => {
    const place = { field: field.form, syntax: "native", metafieldType: field.type } as const;
    const items = cells
      .map((cell) => encodeCell(place, converted(field, cell, languages)))
      .filter((item) => item !== null);
    const [first] = items;
    return first === undefined ? undefined : metafieldText(field.type, field.source.repeatable ? items : first);
  };

  const entries = new Map<string, EntryCells>();
  const fill = (content: Content, locale?: string): void => {
    const languages = localesFor(locale, [...published, locale ?? ""]);
    for (const [handle, columns] of cellsByHandle(section, content, fields)) {
      const entry = entries.get(handle) ?? {};
      entries.set(handle, entry);
      for (const [index, field] of fields.entries()) {
        const original = own(entry, field.key);
        if (locale && (original === undefined || !mayHaveTranslations(field.type))) continue;
        const text = textOf(field, columns[index] ?? [], languages);
        if (text && text !== original) entry[cellName(field.key, locale)] = text;
      }
    }
  };
  const content = contentFrom(decodeGlobal(state, section));
  fill(content);
  const hasLanguages = fields.some(({ source }) => findFieldType(source.type)?.localize !== undefined);
  for (const locale of locales) {
    // Shopify doesn't fall back from fr-CA on fr, so each language gets what the proxy would give it.
    const sets = translationLocales(locale, [...published, locale]);
    if (sets.some((set) => storedTranslations(state, section.name, set)))
      fill(translatedGlobal(state, section, sets).content, locale);
    else if (hasLanguages) fill(content, locale);
  }
  return { entries, withOutsideFiles };
}
