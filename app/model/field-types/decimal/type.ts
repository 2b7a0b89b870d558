import type { Json } from "~/model/base/json";
import type { FieldType, Slot } from "../contracts/contract";
import { numberValidations, parseDecimal } from "../shared/numbers";
import { keptAsText } from "../shared/text-value";

/** A theme prints Accentuate's text as it is, so 4.50 is followed by 4.70 and not by 4.7. */
function writeLike(value: string, { previous, example }: Slot): Json {
  if (typeof example === "number" && String(Number(value)) === value) return Number(value);
  const places = (typeof previous === "string" && /\.(\d\d|\d*0)$/.exec(previous)?.[1]?.length) || 0;
  const [whole = "", fraction = ""] = value.split(".");
  return places > 0 ? `${whole}.${fraction.padEnd(places, "0")}` : value;
}

export const decimal: FieldType<string> = {
  label: "Decimal",
  graphql: { type: "Decimal" },
  ...keptAsText("number_decimal"),
  parse: parseDecimal,
  stored: {
    native: { metafieldType: "number_decimal", write: (value) => value },
    accentuate: { metafieldType: "string", write: writeLike },
  },
  validations: numberValidations(parseDecimal),
  toPublic: Number,
};
