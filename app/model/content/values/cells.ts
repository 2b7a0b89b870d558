import type { Json } from "~/model/base/json";
import { jsonTypeFor, type Syntax } from "~/model/base/metafield";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { FieldDefinition } from "../definitions/schema";

/** What was typed, made canonical. */
export function parseCell(field: FieldDefinition, input: Json, storeUrl?: string): Json | Invalid {
  const type = findFieldType(field.type);
  if (!type) return new Invalid("Update the app to edit this type of field.");
  return input === null ? null : type.parse(input, storeUrl);
}

/** The same, and held against the field's validations. */
export function checkCell(field: FieldDefinition, input: Json, storeUrl?: string): Json | Invalid {
  const value = parseCell(field, input, storeUrl);
  if (value === null || value instanceof Invalid) return value;
  const broken = findFieldType(field.type)?.validations?.check?.(value, field.rules);
  return broken ? new Invalid(broken) : value;
}

/** A field's metafield, as it is or as the app would create it. */
export interface Place {
  field: FieldDefinition;
  /** The form that its values take: an existing metafield's own, whatever the shop's syntax. */
  syntax: Syntax;
  metafieldType: string;
  example?: Json;
}

/** A repeatable field in one of Shopify's own lists, which holds no empty items and at most `MAX_LIST_ITEMS`. */
export function isTypedList({ field, metafieldType }: Pick<Place, "field" | "metafieldType">): boolean {
  return field.repeatable && metafieldType.startsWith("list.");
}

export const MAX_LIST_ITEMS = 128;

export function encodeCell(place: Place, value: Json, previous?: Json): Json {
  const { field, syntax, example } = place;
  const metafieldType = isTypedList(place) ? place.metafieldType.slice("list.".length) : place.metafieldType;
  const slot = { validations: field.rules, metafieldType, example, previous };
  return value === null ? null : (findFieldType(field.type)?.stored[syntax].write(value, slot) ?? null);
}

/** The type of a metafield that the app creates for a field. */
export function metafieldTypeFor(field: FieldDefinition, isList: boolean, syntax: Syntax): string {
  const own = isList ? undefined : findFieldType(field.type)?.stored[syntax].metafieldType;
  return (typeof own === "function" ? own(field.rules) : own) ?? jsonTypeFor(syntax);
}

export function shopifyValidationsFor(field: FieldDefinition, isList: boolean): { name: string; value: string }[] {
  const byName = isList ? undefined : findFieldType(field.type)?.stored.native.shopifyValidations?.(field.rules);
  return Object.entries(byName ?? {}).map(([name, value]) => ({ name, value }));
}

/** Like `checkCell`, and held against what Shopify takes under `metafieldType`. */
export function checkStorable(
  field: FieldDefinition,
  input: Json,
  metafieldType: string,
  check = checkCell,
): Json | Invalid {
  const value = check(field, input);
  if (value === null || value instanceof Invalid || metafieldType.startsWith("json")) return value;
  const refusal = findFieldType(field.type)?.stored.native.check?.(value, metafieldType);
  return refusal ? new Invalid(refusal) : value;
}
