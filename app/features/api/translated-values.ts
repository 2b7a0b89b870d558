// One language of a global, in the shape that its value has.
import { dequal } from "dequal";
import { z } from "zod";
import { translationEdits, type Translated } from "~/features/translations/save-translations.server";
import { countOf } from "~/model/base/count-of";
import { InvalidInput } from "~/model/base/errors";
import { own, type Json } from "~/model/base/json";
import { fieldsOf, type FieldDefinition } from "~/model/content/definitions/schema";
import {
  HEADING_ROW,
  isTranslatable,
  LABEL_ROW,
  statusOf,
  textsIn,
} from "~/model/content/translations/translatable-texts";
import type { TranslationEdit } from "~/model/content/translations/translations";
import { cellOf, cellPath, rowId, tablesOf, type Row, type Table } from "~/model/content/values/tables";
import { requireFields, rowsShape, valueFrom, valuesByTable } from "./global-values";

export const labelsShape = z
  .object({ section: z.string().nullish(), fields: z.record(z.string(), z.string().nullable()).optional() })
  .describe("With `locale`: the translations of a section's own label, and of fields' labels by name");
export type Labels = z.infer<typeof labelsShape>;

const idOf = (name: string, key: string): string => cellPath({ name }, { key });

export function presentTranslated({ global, content, value, version }: Translated): {
  name: string;
  value: Json;
  labels: Labels;
  outdated: { field: string; index: number | null }[];
  version: string;
} {
  const at = (name: string, key: string): Json => own(value, idOf(name, key))?.value ?? null;
  const labelAt = (name: string, key: string): string | null => at(name, key) as string | null;
  const tables = tablesOf(global).map((table) => ({
    table,
    rows: (own(content, table.name) ?? []).map((row) => ({
      ...row,
      values: Object.fromEntries(table.fields.map(({ name }) => [name, at(name, rowId(row))])),
    })),
  }));
  const texts = textsIn(global, content);
  return {
    name: global.name,
    value: valueFrom(global, tables),
    labels: {
      ...(global.kind === "section" && { section: labelAt(global.name, HEADING_ROW) }),
      fields: Object.fromEntries(fieldsOf(global).map(({ name }) => [name, labelAt(name, LABEL_ROW)])),
    },
    outdated: texts
      .filter((text) => text.original !== null && statusOf(text, own(value, text.id)) === "outdated")
      .map(({ name, place }) => ({ field: name, index: place?.index ?? null })),
    version,
  };
}

function sectionInputs(table: Table, stored: Row[], value: Json): [string, Json][] {
  const rows = rowsShape.safeParse(value ?? []).data;
  if (!rows) throw new InvalidInput({ "body.value": 'Give a list of rows: [{"key": …, "values": {…}}].' });
  return rows.flatMap(({ key, values }, index) => {
    // Only a row that has no key goes by its position.
    const row = key ? stored.find((candidate) => rowId(candidate) === key) : stored[index]?.keyless && stored[index];
    if (!row)
      throw new InvalidInput({
        [`body.value.${index}.key`]: "Give the key of one of the rows. A translation can't add one.",
      });
    requireFields(
      Object.keys(values),
      table.fields.map(({ name }) => name),
    );
    return table.fields.flatMap((field): [string, Json][] => {
      const input = own(values, field.name);
      if (input !== undefined && isTranslatable(field)) return [[idOf(field.name, rowId(row)), input]];
      if (input == null || dequal(input, cellOf(row, field))) return [];
      throw untranslatable(field);
    });
  });
}

function untranslatable({ name, label }: FieldDefinition): InvalidInput {
  return new InvalidInput({ [name]: `${label} is of a type that has no translations.` });
}

function fieldInputs({ name, repeatable, fields: [field] }: Table, stored: Row[], value: Json): [string, Json][] {
  const values = repeatable ? (value ?? stored.map(() => null)) : [value];
  if (!Array.isArray(values)) throw new InvalidInput({ [name]: "This field is repeatable: give a list." });
  if (values.length > stored.length)
    throw new InvalidInput({
      [name]: `The original has ${countOf(stored.length, "item")}. A translation can't add one.`,
    });
  return stored.slice(0, values.length).flatMap((row, index): [string, Json][] => {
    const input = values[index] ?? null;
    if (!field || isTranslatable(field)) return [[idOf(name, rowId(row)), input]];
    if (input === null || dequal(input, cellOf(row, field))) return [];
    throw untranslatable(field);
  });
}

/** The edits that a body asks for. What it doesn't name is left alone, and null takes a translation away. */
export function editsInBody(
  current: Translated,
  locale: string,
  { value, labels }: { value: Json; labels?: Labels },
): TranslationEdit[] {
  const { global, content } = current;
  const named = valuesByTable(global, value);
  requireFields(
    Object.keys(labels?.fields ?? {}),
    fieldsOf(global).map(({ name }) => name),
  );
  const inputs = new Map<string, Json | undefined>([
    ...tablesOf(global).flatMap((table) => {
      const given = own(named, table.name);
      return given === undefined
        ? []
        : (table.hasRowKeys ? sectionInputs : fieldInputs)(table, own(content, table.name) ?? [], given);
    }),
    ...Object.entries(labels?.fields ?? {}).map(([name, label]) => [idOf(name, LABEL_ROW), label] as const),
    [idOf(global.name, HEADING_ROW), labels?.section],
  ]);
  return translationEdits(current, locale, ({ id }) => {
    const input = inputs.get(id);
    return input === undefined ? undefined : { value: input };
  });
}
