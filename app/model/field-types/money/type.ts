import { Invalid, type FieldType } from "../contracts/contract";
import { fromObject, storedAsJson, textAt } from "../shared/json-form";
import { parseDecimal } from "../shared/numbers";

export type Money = Record<"amount" | "currency_code", string>;

const decimalsByCurrency = new Map<string, number>();

function decimalsOf(currency: string): number {
  const decimals =
    decimalsByCurrency.get(currency) ??
    new Intl.NumberFormat("en", { style: "currency", currency }).resolvedOptions().maximumFractionDigits ??
    2;
  decimalsByCurrency.set(currency, decimals);
  return decimals;
}

/** The amount is text throughout, with as many decimals as its currency has. */
export const money: FieldType<Money> = {
  label: "Money",
  graphql: { type: "MoneyValue" },
  parse: fromObject((object) => {
    const number = parseDecimal(textAt(object, "amount"));
    const currency = textAt(object, "currency_code");
    if (typeof number !== "string") return number;
    if (!/^[A-Z]{3}$/.test(currency)) return new Invalid("The currency must be a code such as USD.");
    const [whole = "", fraction = ""] = number.split(".");
    return {
      amount: [whole, fraction.padEnd(decimalsOf(currency), "0")].filter(Boolean).join("."),
      currency_code: currency,
    };
  }),
  stored: storedAsJson("money"),
  validations: {
    inputs: [],
    check: ({ amount, currency_code: currency }) =>
      (amount.split(".")[1]?.length ?? 0) > decimalsOf(currency)
        ? `Use at most ${decimalsOf(currency)} decimals for ${currency}.`
        : undefined,
  },
  toPublic: (value) => value,
  summarize: ({ amount, currency_code }) => `${amount} ${currency_code}`,
  liquid: ({ value, metafieldType }) =>
    metafieldType === "money"
      ? [`{{ ${value} | money_with_currency }}`]
      : [
          // Other apps store 1250.50 as 1250.5.
          `{%- assign gf_amount = ${value}.amount | split: '.' -%}`,
          `{{ ${value}.amount | escape }}{% if gf_amount[1].size == 1 %}0{% endif %} {{ ${value}.currency_code | escape }}`,
        ],
};
