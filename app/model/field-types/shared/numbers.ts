import { Invalid, type FieldType } from "../contracts/contract";
import { rangeValidations } from "./range-validations";
import { fromText } from "./text-value";

const MAX_WHOLE_DIGITS = 13;
const MAX_DECIMALS = 9;

/** Decimals stay text from the input to the metafield, since a float can't hold all 22 digits that Shopify can. */
export const parseDecimal = fromText((text) => {
  const [, sign, digits, decimals = ""] = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(text.trim()) ?? [];
  if (digits === undefined) return new Invalid("Enter a number with a dot for decimals, such as 12.5.");
  const whole = digits.replace(/^0+/, "") || "0";
  if (whole.length > MAX_WHOLE_DIGITS) return new Invalid(`Use at most ${MAX_WHOLE_DIGITS} digits before the dot.`);
  if (/[1-9]/.test(decimals.slice(MAX_DECIMALS)))
    return new Invalid(`Use at most ${MAX_DECIMALS} digits after the dot.`);
  const fraction = decimals.slice(0, MAX_DECIMALS).replace(/0+$/, "");
  const number = fraction ? `${whole}.${fraction}` : whole;
  return sign === "-" && number !== "0" ? `-${number}` : number;
});

export function rankDecimal(decimal: string): bigint {
  const [whole = "", fraction = ""] = decimal.split(".");
  return BigInt(whole + fraction.padEnd(MAX_DECIMALS, "0"));
}

export function numberValidations(parseBound: FieldType<string>["parse"]): FieldType<string>["validations"] {
  return rangeValidations({
    kind: "number",
    labels: ["Minimum value", "Maximum value"],
    parseBound,
    rank: rankDecimal,
    tooLow: (min) => `Enter ${min} or more.`,
    tooHigh: (max) => `Enter ${max} or less.`,
  });
}
