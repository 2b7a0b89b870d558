import type { Json } from "~/model/base/json";
import type { FieldType, Slot, ValidationInput } from "../contracts/contract";
import { numberValidations, parseDecimal } from "../shared/numbers";
import { keptAsText } from "../shared/text-value";

/** A theme prints Accentuate's text as it is, so 4.50 is followed by 4.70 and not by 4.7. */
function writeLike(value: string, { previous, example }: Slot): Json {
  if (typeof example === "number" && String(Number(value)) === value) return Number(value);
  const places = (typeof previous === "string" && /\.(\d\d|\d*0)$/.exec(previous)?.[1]?.length) || 0;
  const [whole = "", fraction = ""] = value.split(".");
  return places > 0 ? `${whole}.${fraction.padEnd(places, "0")}` : value;
}

const range = numberValidations(parseDecimal);
const DECIMALS: ValidationInput = {
  key: "decimals",
  label: "Digits after the dot",
  kind: "choice",
  options: [
    { value: "", label: "As many as it needs" },
    ...[1, 2, 3].map((count) => ({
      value: String(count),
      label: `At least ${count}, as in ${(1250.5).toFixed(count)}`,
    })),
  ],
  helpText: "How shoppers see it.",
};

export const decimal: FieldType<string> = {
  label: "Decimal",
  graphql: { type: "Decimal" },
  ...keptAsText("number_decimal"),
  parse: parseDecimal,
  stored: {
    native: { metafieldType: "number_decimal", write: (value) => value },
    accentuate: { metafieldType: "string", write: writeLike },
  },
  validations: {
    ...range,
    inputs: [...(range?.inputs ?? []), DECIMALS],
    validate: (validations) => ({
      ...range?.validate?.(validations),
      ...(!/^[1-3]?$/.test(validations.decimals ?? "") && { decimals: "Choose one of the listed numbers." }),
    }),
  },
  toPublic: Number,
  liquid({ value, validations: { decimals = "" } }) {
    if (!/^[1-3]$/.test(decimals)) return [`{{ ${value} | escape }}`];
    return [
      `{%- assign gf_digits = ${value} | split: '.' -%}`,
      `{%- assign gf_places = gf_digits[1] | size | at_least: ${decimals} -%}`,
      "{{ gf_digits[0] | escape }}.{{ gf_digits[1] | append: '000' | slice: 0, gf_places | escape }}",
    ];
  },
};
