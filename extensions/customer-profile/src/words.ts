// Labels, values and errors, in the customer's language.
import type { Api } from "@shopify/ui-extensions/customer-account.profile.block.render";
import type { FormField } from "../../../app/model/content/resource-fields/customer-form";
import { itemsIn, type Fault } from "./values";

declare const shopify: Api;

export function say(text: string, replacements?: Record<string, string>): string {
  return shopify.i18n.translate(text, replacements);
}

/** `fr-CA` falls back on `fr`, and then on the label itself. */
export function labelOf({ label, translatedLabels }: FormField): string {
  const { isoCode } = shopify.localization.language.value;
  return translatedLabels[isoCode] ?? translatedLabels[isoCode.replace(/-.*/, "")] ?? label;
}

export function spell({ type }: FormField, value: string): string {
  if (type === "boolean") return say(value === "true" ? "yes" : "no");
  if (type.startsWith("list.")) return itemsIn(value).join(", ");
  if (type === "number_decimal") return shopify.i18n.formatNumber(Number(value), { maximumFractionDigits: 9 });
  // A date has no time zone, so it must not move to the day before.
  const isDate = type === "date" && !Number.isNaN(Date.parse(value));
  return isDate ? shopify.i18n.formatDate(new Date(value), { dateStyle: "long", timeZone: "UTC" }) : value;
}

export function describeFault(field: FormField, { text, limit = "" }: Fault): string {
  return say(`errors.${text}`, { limit: field.type.startsWith("list.") ? limit : spell(field, limit) });
}
