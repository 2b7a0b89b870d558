import type { FieldType } from "../contracts/contract";
import { numberValidations, parseDecimal } from "../shared/numbers";
import { keptAsText } from "../shared/text-value";

export const decimal: FieldType<string> = {
  label: "Decimal",
  graphql: { type: "Decimal" },
  ...keptAsText("number_decimal"),
  parse: parseDecimal,
  validations: numberValidations(parseDecimal),
  toPublic: Number,
};
