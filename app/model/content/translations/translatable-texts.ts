// What can be translated in a global. The editor uses this too, so it imports nothing large.
import { mapValues, own, type Json } from "~/model/base/json";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import { shortHash } from "../codec/item-keys";
import { blankField, definedTypeOf, partsOf, type FieldDefinition, type GlobalDefinition } from "../definitions/schema";
import { LABELLED_TYPES } from "../public/labelled-types";
import { layoutOf } from "../definitions/layout";
import { effectiveValue } from "../public/public-content";
import {
  cellOf,
  cellPath,
  rowId,
  subjectOf,
  summarizeCell,
  tablesOf,
  type Content,
  type Table,
} from "../values/tables";

/** In place of a row: a field's label, and a section's. No row has these keys. */
export const LABEL_ROW = "#label";
export const HEADING_ROW = "#heading";
const LABEL_FIELD: FieldDefinition = { ...blankField(), label: "Label", rules: { max: "255" } };

export interface Translation {
  value: Json;
  type: string;
  /** The hash of the original that it was made from. Without it, it is outdated. */
  of?: string;
}

/** One language's translations of one global, by the name of a field or section and then by row. */
export type Translations = Record<string, Record<string, Translation>>;

/** A cell or a label that can be translated. */
export interface TranslatableText {
  /** Also the path that its errors go by. */
  id: string;
  name: string;
  /** A lasting key, or one of the two above. */
  row: string;
  field: FieldDefinition;
  /** For a cell. */
  place?: { table: Table; index: number };
  /** A cell's value, or the default that stands for it. */
  original: Json;
  /** Whether shoppers see words here, so that a language is incomplete without it. */
  isWanted: boolean;
}

export function isLabelRow(row: string): boolean {
  return row === LABEL_ROW || row === HEADING_ROW;
}

export function isTranslatable({ type }: Pick<FieldDefinition, "type">): boolean {
  return findFieldType(type)?.translation !== undefined;
}

/** A resource field of one of Shopify's own types has Shopify's translations instead. */
export function isTranslatedByApp(field: FieldDefinition): boolean {
  return isTranslatable(field) && (definedTypeOf(field) ?? "json") === "json";
}

export function wordsOf(type: string, value: Json): Json {
  const translation = findFieldType(type)?.translation;
  return value !== null && translation?.words ? translation.words(value) : value;
}

export function hashOfOriginal({ field, original }: Pick<TranslatableText, "field" | "original">): string {
  return shortHash(JSON.stringify(wordsOf(field.type, original)));
}

function labelsOf(global: GlobalDefinition): TranslatableText[] {
  const layout = layoutOf(global);
  const showsLabels = layout === "table" || (layout === "list" && !(global.kind === "section" && global.repeatable));
  return partsOf(global).map((part) => {
    const row = part.kind === "section" ? HEADING_ROW : LABEL_ROW;
    const isPrinted = part.kind === "field" && (showsLabels || LABELLED_TYPES.includes(part.type));
    return {
      id: cellPath(part, { key: row }),
      name: part.name,
      row,
      field: { ...LABEL_FIELD, name: part.name, private: part.private },
      original: part.label,
      isWanted: !global.private && !part.private && (isPrinted || (part === global && global.dialog === true)),
    };
  });
}

/** The cells in their order, and then the labels. */
export function textsIn(global: GlobalDefinition, content: Content): TranslatableText[] {
  const cells = tablesOf(global).flatMap((table) =>
    (own(content, table.name) ?? []).flatMap((stored, index) =>
      table.fields.filter(isTranslatable).map((field): TranslatableText => {
        const row = rowId(stored);
        const original = effectiveValue(field, cellOf(stored, field));
        const isWanted = !global.private && !field.private && wordsOf(field.type, original) !== null;
        return {
          id: cellPath(field, { key: row }),
          name: field.name,
          row,
          field,
          place: { table, index },
          original,
          isWanted,
        };
      }),
    ),
  );
  return [...cells, ...labelsOf(global)];
}

/** Such as "FAQ · Returns · Answer". */
export function describeText({ place, field, original }: TranslatableText, content: Content): string {
  if (!place) return `Label “${summarizeCell(field, original)}”`;
  const { table, index } = place;
  const row = own(content, table.name)?.[index];
  const subject = row ? subjectOf(table, row, index) : table.label;
  return table.hasRowKeys ? `${subject} · ${field.label}` : subject;
}

/** Nothing where another app has left something that isn't a value of the field. */
export function translationOf(
  translations: Translations,
  { name, row, field }: Pick<TranslatableText, "name" | "row" | "field">,
): Translation | undefined {
  const stored = own(own(translations, name), row);
  const value = stored?.type === field.type ? findFieldType(field.type)?.parse(stored.value) : undefined;
  return stored && value != null && !(value instanceof Invalid) ? { ...stored, value } : undefined;
}

/** What a text shows with its translation. An empty original stays empty. */
export function translatedValue({ field, original }: TranslatableText, value: Json): Json {
  const type = findFieldType(field.type);
  const parsed = value === null ? null : (type?.parse(value) ?? null);
  if (original === null || parsed === null || parsed instanceof Invalid) return original;
  return type?.translation?.apply?.(original, parsed) ?? parsed;
}

export type TextStatus = "missing" | "outdated" | "translated";

export function statusOf(text: TranslatableText, translation: Translation | null | undefined): TextStatus {
  if (translation?.value == null) return "missing";
  return translation.of === hashOfOriginal(text) ? "translated" : "outdated";
}

export type Progress = Record<TextStatus, number>;

export function progressOf(
  texts: TranslatableText[],
  find: (text: TranslatableText) => Translation | null | undefined,
): Progress {
  const progress = { missing: 0, outdated: 0, translated: 0 };
  for (const text of texts) if (text.isWanted) progress[statusOf(text, find(text))] += 1;
  return progress;
}

export function describeProgress({ missing, outdated, translated }: Progress): string {
  const total = missing + outdated + translated;
  if (total === 0) return "Nothing to translate";
  return `${translated + outdated} of ${total} translated${outdated > 0 ? `, ${outdated} outdated` : ""}`;
}

/** A global and its content as they are in another language. */
export function inTranslation(
  global: GlobalDefinition,
  content: Content,
  find: (text: TranslatableText) => Json | undefined,
): { global: GlobalDefinition; content: Content } {
  const rows = mapValues(content, (table) => table.map((row) => ({ ...row, values: { ...row.values } })));
  const labels = new Map<string, string>();
  for (const text of textsIn(global, content)) {
    const value = find(text);
    if (value == null) continue;
    const row = text.place && own(rows, text.place.table.name)?.[text.place.index];
    if (row) row.values[text.name] = translatedValue(text, value);
    else if (typeof value === "string") labels.set(text.id, value);
  }
  const relabel = <Part extends GlobalDefinition>(part: Part): Part => ({
    ...part,
    label: labels.get(cellPath(part, { key: part.kind === "section" ? HEADING_ROW : LABEL_ROW })) ?? part.label,
  });
  return {
    global: relabel(global.kind === "section" ? { ...global, fields: global.fields.map(relabel) } : global),
    content: rows,
  };
}
