import type { Json } from "~/model/base/json";
import { Invalid, type FieldType } from "../contracts/contract";

/** Parses a value that is typed as text. Blank text is empty. */
export function fromText<Value>(parse: (text: string) => Value | Invalid): (input: Json) => Value | Invalid | null {
  return (input) => {
    if (typeof input !== "string" && typeof input !== "number") return new Invalid("Enter this as text.");
    const text = String(input).toWellFormed();
    return text.trim() === "" ? null : parse(text);
  };
}

/** What types share whose value is stored, served and shown as the same text. */
export function keptAsText(metafieldType: string): Pick<FieldType<string>, "stored" | "toPublic" | "summarize"> {
  return {
    stored: {
      native: { metafieldType, write: (value) => value },
      accentuate: { metafieldType: "string", write: (value) => value },
    },
    toPublic: (value) => value,
    summarize: (value) => value.replaceAll(/\s+/g, " ").trim(),
  };
}
