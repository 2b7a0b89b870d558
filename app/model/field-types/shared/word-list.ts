import type { Json } from "~/model/base/json";
import { Invalid, type FieldType, type LiquidSource } from "../contracts/contract";

const MAX_WORDS = 128;

function parse(input: Json): string[] | Invalid | null {
  if (!Array.isArray(input) || !input.every((word) => typeof word === "string"))
    return new Invalid("Enter these as text.");
  const words = [...new Set(input.map((word) => word.trim().toWellFormed()).filter(Boolean))];
  if (words.some((word) => /[|\r\n]/.test(word)))
    return new Invalid("Remove the | or the line break: they separate values.");
  if (words.length > MAX_WORDS) return new Invalid(`Use at most ${MAX_WORDS}.`);
  return words.length > 0 ? words : null;
}

export function liquidWords({ value, syntax }: LiquidSource): string {
  return syntax === "accentuate" ? `${value} | split: '|'` : value;
}

/** Several short texts, which Accentuate stores joined by `|`. */
export function wordListType(label: string): FieldType<string[]> {
  return {
    label,
    graphql: { type: "[String]" },
    parse,
    read: (stored) => parse(typeof stored === "string" ? stored.split("|") : stored),
    stored: {
      native: { metafieldType: "list.single_line_text_field", write: (words) => words },
      accentuate: { metafieldType: "string", write: (words) => words.join("|") },
    },
    toPublic: (words) => words,
    summarize: (words) => words.join(", "),
    liquid: (source) => [`{{ ${liquidWords(source)} | join: ', ' | escape }}`],
  };
}

export function wordsIn(value: Json): string[] {
  return Array.isArray(value) ? value.filter((word) => typeof word === "string") : [];
}
