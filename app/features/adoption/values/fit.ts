// Holds a field against the values that were found. The review does so in the browser too, as the merchant corrects it.
import { isObject, mapValues, type Json } from "~/model/base/json";
import { contentOf, holdsJson, indexMetafields, syntaxOfType, type Metafield } from "~/model/base/metafield";
import { decodeTables, type DecodedTable } from "~/model/content/codec/decode";
import { blankField, type FieldDefinition, type StoredAs } from "~/model/content/definitions/schema";
import { metafieldTypeFor } from "~/model/content/values/cells";
import { findFieldType } from "~/model/field-types";
import type { Validations } from "~/model/field-types/contracts/contract";
import { ISO_FORMAT } from "~/model/field-types/date/formats";
import type { DraftField } from "../draft";
import type { Example, Form, Found } from "./tally";
import type { Trait } from "./value-signs";

export type Choice = Pick<DraftField, "name" | "type" | "repeatable" | "format">;

/** As much of what was found as the review needs. */
export type Values = Pick<Found, "forms" | "words">;

export function hasTrait(values: Values | undefined, ...traits: Trait[]): boolean {
  return values?.forms.some((form) => form.traits.some((trait) => traits.includes(trait))) ?? false;
}

function metafieldOf({ metafieldType: type }: Form, { value }: Example): Metafield {
  return { namespace: "found", key: "value", type, value, compareDigest: "" };
}

function firstCell(form: Form | undefined): Json | undefined {
  const content = form?.examples[0] && contentOf(metafieldOf(form, form.examples[0]));
  return form?.isList && Array.isArray(content) ? content[0] : content;
}

function validationsFor(values: Values | undefined, { type, format }: Choice): Validations {
  const keys = findFieldType(type)?.validations?.inputs.map(({ key }) => key) ?? [];
  const scale = firstCell(values?.forms[0]);
  const isSeveral = hasTrait(values, "bar", "several") || values?.forms[0]?.metafieldType.startsWith("list.");
  return {
    ...(keys.includes("choices") && { choices: values?.words ?? [] }),
    ...(keys.includes("multiple") && isSeveral && { multiple: true }),
    ...(keys.includes("anyFile") && hasTrait(values, "document") && { anyFile: true }),
    ...(keys.includes("format") && format && format !== ISO_FORMAT && { format }),
    ...(isObject(scale) &&
      typeof scale.scale_min === "string" &&
      typeof scale.scale_max === "string" && { min: scale.scale_min, max: scale.scale_max }),
  };
}

/** A private field of that type, with the validations that its stored values imply. */
export function fieldFor(values: Values | undefined, choice: Choice): FieldDefinition {
  const { name, type, repeatable } = choice;
  return { ...blankField(), name, label: name, type, repeatable, private: true, rules: validationsFor(values, choice) };
}

export function decodeExample(form: Form, example: Example, field: FieldDefinition): DecodedTable | undefined {
  const storage = { metafields: indexMetafields([metafieldOf(form, example)]), syntax: "native" as const };
  return decodeTables(storage, { ...field, name: "found.value" })[0];
}

/** Whether the field reads these values, and could write them without changing their metafields' type. */
export function fitsForm(form: Form, field: FieldDefinition): boolean {
  const { metafieldType: type } = form;
  const isWritable =
    holdsJson(type) ||
    metafieldTypeFor(field, field.repeatable, syntaxOfType(type)) === type ||
    (field.type === "media" && type === "string") ||
    (field.type === "integer" && type === "integer");
  return isWritable && form.examples.every((example) => decodeExample(form, example, field)?.problems.length === 0);
}

/** The forms of the values that disagree with a field. They stay as they are. */
export function misfitsOf(values: Values | undefined, field: FieldDefinition): Form[] {
  return values?.forms.filter((form) => !fitsForm(form, field)) ?? [];
}

function outlineOf(cell: Json | undefined, { type }: FieldDefinition): Json | undefined {
  if (type !== "media") return typeof cell === "number" ? 0 : typeof cell === "boolean" || undefined;
  const [file] = [cell].flat();
  return isObject(file) ? [mapValues(file, (value, name) => (name === "scope" ? value : null))] : file && "";
}

/** How most owners store it. A field that has no values yet is stored as Accentuate would. */
export function storedAsFor(values: Values | undefined, field: FieldDefinition, scope: string): StoredAs {
  const form = values?.forms.find((candidate) => !candidate.isBlank && fitsForm(candidate, field));
  const example = outlineOf(form ? firstCell(form) : field.type === "media" ? [{ scope }] : undefined, field);
  const type = form?.metafieldType ?? metafieldTypeFor(field, field.repeatable, "accentuate");
  return { type, ...(example !== undefined && { example }) };
}
