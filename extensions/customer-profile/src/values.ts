import { parseJson } from "../../../app/model/base/json";
import type { FormField } from "../../../app/model/content/resource-fields/customer-form";

/** By key, as Shopify stores them. An empty text is no value. */
export type Values = Record<string, string>;

/** A text of the extension's locales, with what goes into it. */
export interface Fault {
  text: string;
  limit?: string;
}

export function itemsIn(list = ""): string[] {
  const items = parseJson(list);
  return Array.isArray(items) ? items.filter((item) => typeof item === "string") : [];
}

/** What was typed, in the form that Shopify takes. */
export function tidy({ type }: FormField, typed: string): string {
  return type === "number_decimal" ? typed.trim().replace(",", ".") : typed.trim();
}

const FORMS: Partial<Record<FormField["type"], [RegExp, string]>> = {
  number_integer: [/^-?\d+$/, "integer"],
  number_decimal: [/^-?\d+(\.\d+)?$/, "decimal"],
  date: [/^\d{4}-\d\d-\d\d$/, "date"],
  url: [/^(https?:\/\/|mailto:|tel:|sms:)\S+$/i, "url"],
};

/** How a value is held against `min` and `max`, and the texts for too little and too much. */
function measured({ type }: FormField, value: string): [amount: number, read: (limit: string) => number, ...string[]] {
  if (type === "date") return [Date.parse(value), Date.parse, "tooEarly", "tooLate"];
  if (type.startsWith("number_")) return [Number(value), Number, "tooSmall", "tooLarge"];
  if (type.startsWith("list.")) return [itemsIn(value).length, Number, "tooFew", "tooMany"];
  return [Array.from(value).length, Number, "tooShort", "tooLong"];
}

/** Shopify checks all of this again, apart from Required, but its messages may not be in the customer's language. */
export function faultIn(field: FormField, value: string): Fault | undefined {
  const { type, validations, required } = field;
  if (value === "") return required && type !== "boolean" ? { text: "required" } : undefined;
  const [form, text = ""] = FORMS[type] ?? [];
  if (form && !form.test(value)) return { text };
  const prefix = type.startsWith("list.") ? "list." : "";
  const [min, max] = [validations[`${prefix}min`], validations[`${prefix}max`]];
  const [amount, read, below = "", above = ""] = measured(field, value);
  if (min && amount < read(min)) return { text: below, limit: min };
  return max && amount > read(max) ? { text: above, limit: max } : undefined;
}
