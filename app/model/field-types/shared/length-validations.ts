import { Invalid } from "../contracts/contract";
import { rangeValidations } from "./range-validations";
import { fromText } from "./text-value";

export const lengthValidations = rangeValidations({
  kind: "number",
  labels: ["Minimum characters", "Maximum characters"],
  parseBound: fromText((text) =>
    /^\d{1,6}$/.test(text.trim()) ? text.trim() : new Invalid("Enter a number of characters, such as 80."),
  ),
  rank: Number,
  measure: (value) => Array.from(value).length,
  tooLow: (min) => `Enter at least ${min} characters.`,
  tooHigh: (max) => `Shorten this to ${max} characters or fewer.`,
});
