// A customer field is open if each customer may see or edit their own value, in their account.
import { MAX_METAFIELDS_PER_WRITE } from "~/model/base/metafield";
import { idOf } from "../definitions/ids";
import type { FieldDefinition, GlobalDefinition, ResourceField } from "../definitions/schema";
import type { FieldEdit } from "../edits/edit";
import { FORM_TYPES, type CustomerForm, type FormField } from "./customer-form";
import { definitionsOf, shopifyTypeFor } from "./shopify-definitions";

/** So that a customer's save is one call to Shopify. */
const MAX_OPEN_FIELDS = MAX_METAFIELDS_PER_WRITE;
/** Markup is stored as text too, and isn't among them. */
const SHOWN_TYPES = [
  "text",
  "multiline",
  "selection",
  "multi_selection",
  "integer",
  "decimal",
  "date",
  "boolean",
  "url",
];

export function accessOf(field: GlobalDefinition | null | undefined): FieldDefinition["customerAccount"] {
  return field?.kind === "field" ? field.customerAccount : undefined;
}

/** Whether customers see something afterwards that they didn't before. */
export function opens({ from, to }: FieldEdit): boolean {
  return !accessOf(from) && accessOf(to) !== undefined;
}

function formTypeOf(field: FieldDefinition): FormField["type"] | undefined {
  const type = field.shopify?.type ?? shopifyTypeFor(field, { repeatable: field.repeatable, hasRowKeys: false });
  const hasInput = SHOWN_TYPES.includes(field.type) && (!type.startsWith("list.") || field.rules.choices);
  return hasInput ? FORM_TYPES.find((known) => known === type) : undefined;
}

/** Why the profile page can't show a field of this form, if it can't. */
export function unshownReason(field: GlobalDefinition): string | undefined {
  if (field.kind === "section") return "Customer accounts can't show a section. Make a single field for each value.";
  if (formTypeOf(field)) return undefined;
  return SHOWN_TYPES.includes(field.type) && field.repeatable
    ? "Customer accounts can't show a repeatable field. For several answers, use a multi-selection."
    : "Customer accounts can show only a text, a selection, a number, a date, a URL, or true or false.";
}

function formFieldOf(field: ResourceField): FormField | [] {
  const [definition] = definitionsOf(field);
  if (field.kind !== "field" || !field.customerAccount || field.name.startsWith("app--")) return [];
  const type = formTypeOf(field);
  if (!type || !definition) return [];
  const { name: key, label, translatedLabels = {}, helpText } = field;
  // As in the admin, a field with a default may be saved empty.
  const required = field.required && field.default === null;
  const isEditable = field.customerAccount === "read_write";
  return { key, type, label, translatedLabels, helpText, isEditable, required, validations: definition.validations };
}

/** It leaves out those that were opened in Shopify and that the profile page can't show. */
export function customerFormOf(fields: ResourceField[]): CustomerForm {
  return { formatVersion: 1, fields: fields.flatMap(formFieldOf).slice(0, MAX_OPEN_FIELDS) };
}

/** Why a field can't have the access that it asks for. What was opened in Shopify may stay as it is. */
export function checkAccess(
  next: ResourceField,
  previous: ResourceField | undefined,
  fields: ResourceField[],
): string | undefined {
  const [before, after] = [accessOf(previous), accessOf(next)];
  if (before !== after && next.name.startsWith("app--")) return "Only the app that owns this field can change this.";
  // Stored definitions keep unknown properties, so a section may have been sent with one.
  const parts = next.kind === "section" ? [next, ...next.fields] : [next];
  if (!parts.some((part) => "customerAccount" in part && part.customerAccount)) return undefined;
  if (next.scope !== "customer") return "Only a customer field can be shown in customer accounts.";
  const [type, earlierType] = [next, previous].map((side) => side && definitionsOf(side)[0]?.type);
  if (!type) return "Customer accounts need a Shopify definition, which a field in Accentuate syntax doesn't have.";
  if (previous && after && before === after && type === earlierType && unshownReason(previous)) return undefined;
  const others = customerFormOf(fields.filter((other) => idOf(other) !== idOf(next))).fields;
  const isFull = !before && others.length >= MAX_OPEN_FIELDS;
  return isFull ? `Customer accounts can show ${MAX_OPEN_FIELDS} fields. Hide another one first.` : unshownReason(next);
}
