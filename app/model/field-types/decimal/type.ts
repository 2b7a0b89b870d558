import type { FieldType } from "../contracts/contract";
import { numberRules, parseDecimal } from "../shared/numbers";
import { keptAsText } from "../shared/text-value";

export const decimal: FieldType<string> = {
  label: "Decimal",
  graphql: { type: "Decimal" },
  ...keptAsText("number_decimal"),
  parse: parseDecimal,
  rules: numberRules(parseDecimal),
  toPublic: Number,
};
