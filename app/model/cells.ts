import { findFieldType } from "~/field-types";
import { Invalid } from "~/field-types/contract";
import type { Json } from "./json";
import { jsonTypeFor, type Syntax } from "./metafield";
import type { FieldDefinition } from "./schema";

/** What was typed, made canonical and held against the field's rules. */
export function checkCell(field: FieldDefinition, input: Json): Json | Invalid {
  const type = findFieldType(field.type);
  if (!type) return new Invalid("Update the app to edit this type of field.");
  const value = input === null ? null : type.parse(input);
  if (value === null || value instanceof Invalid) return value;
  const broken = type.rules?.check(value, field.rules);
  return broken ? new Invalid(broken) : value;
}

export function encodeCell(field: FieldDefinition, value: Json, syntax: Syntax): Json {
  return value === null ? null : (findFieldType(field.type)?.stored[syntax].write(value) ?? null);
}

/** The type of a metafield that the app creates for a field. */
export function metafieldTypeFor(field: FieldDefinition, isList: boolean, syntax: Syntax): string {
  return (!isList && findFieldType(field.type)?.stored[syntax].metafieldType) || jsonTypeFor(syntax);
}
