import { isObject, type Json, type JsonObject } from "~/model/base/json";
import { Invalid, type FieldType, type Slot } from "../contracts/contract";

/** For a value that is stored as the same JSON in both syntaxes. */
export function storedAsJson<Value extends Json>(
  nativeType = "json",
  write: (value: Value, slot: Slot) => Json = (value) => value,
): FieldType<Value>["stored"] {
  return { native: { metafieldType: nativeType, write }, accentuate: { metafieldType: "json_string", write } };
}

export function fromObject<Value>(
  parse: (object: JsonObject) => Value | Invalid | null,
): (input: Json) => Value | Invalid | null {
  return (input) =>
    isObject(input) ? parse(input) : new Invalid("This isn't the right kind of value. Clear it and enter it again.");
}

/** A property as text. Numbers count, since Shopify and other apps store some either way. */
export function textAt(value: Json | undefined, key: string): string {
  const property = isObject(value) ? value[key] : undefined;
  return typeof property === "string" || typeof property === "number" ? String(property).toWellFormed() : "";
}
