import { own } from "~/model/base/json";
import { Invalid, type FieldType } from "../contracts/contract";
import { fromObject, storedAsJson, textAt } from "./json-form";
import { parseDecimal } from "./numbers";

export type Measurement = Record<"value" | "unit", string>;

/** Shopify's name for each unit, and its symbol. The first is offered first. */
export type Units = Record<string, string>;

/** Volumes are also seen without `us_`. */
function spellingsOf(unit: string): string[] {
  return [...new Set([unit, unit.replace(/^us_/, "")])];
}

export function measurementType(label: string, metafieldType: string, units: Units): FieldType<Measurement> {
  const symbolOf = (unit: string): string => own(units, unit) ?? unit;
  const symbolBranches = Object.entries(units).map(
    ([unit, symbol]) => `  {%- when '${spellingsOf(unit).join("', '")}' %} ${symbol}`,
  );
  const stored = storedAsJson<Measurement>(metafieldType, ({ value, unit }) => ({ value: Number(value), unit }));
  return {
    label,
    graphql: { type: `${label}Value` },
    parse: fromObject((object) => {
      // Shopify answers with the unit in capitals.
      const value = parseDecimal(textAt(object, "value"));
      const unit = textAt(object, "unit").toLowerCase();
      if (typeof value !== "string") return value;
      // It is stored as a JSON number, which is exact to 15 digits.
      if (!/^-?\d{1,9}(\.\d{1,6})?$/.test(value))
        return new Invalid("Use at most 9 digits before the dot and 6 after it.");
      const known = Object.keys(units).find((name) => spellingsOf(name).includes(unit));
      return known ? { value, unit: known } : new Invalid("Choose one of the units.");
    }),
    stored: {
      ...stored,
      native: { ...stored.native, check: ({ value }) => (Number(value) < 0 ? "Enter 0 or more." : undefined) },
    },
    toPublic: ({ value, unit }) => ({ value: Number(value), unit, symbol: symbolOf(unit) }),
    summarize: ({ value, unit }) => `${value} ${symbolOf(unit)}`,
    liquid: ({ value }) => [
      `{%- assign gf_unit = ${value}.unit | downcase -%}`,
      `{{ ${value}.value | escape }}`,
      "{%- case gf_unit -%}",
      ...symbolBranches,
      "  {%- else %} {{ gf_unit | escape }}",
      "{%- endcase -%}",
    ],
  };
}
