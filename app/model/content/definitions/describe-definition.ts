import type { Line } from "~/model/base/differences";
import { own } from "~/model/base/json";
import { findFieldType } from "~/model/field-types";
import { LAYOUT_LABELS, PLACE_LABELS } from "./layout";
import {
  CONDITION_LABELS,
  CUSTOMER_ACCESS_LABELS,
  type FieldDefinition,
  type GlobalDefinition,
  type ReferenceField,
  type SectionDefinition,
} from "./schema";

const LABELS: Record<string, string> = {
  label: "Label",
  helpText: "Help text",
  type: "Type",
  default: "Default",
  required: "Required",
  repeatable: "Repeatable",
  sticky: "Sticky",
  private: "Private",
  layout: "Layout",
  dialog: "Opens from a link",
  drawer: "Opens as a drawer",
  firstOpen: "First row open",
  units: "Switch between cm and inches",
  faq: "FAQ for search engines",
  variantReplaces: "A variant's rows replace its product's",
  shownOn: "Also shows on",
  mirror: "Shared with Shopify",
  mirroredAs: "Shopify's copy",
  tagPrefix: "Product tags start with",
  customerAccount: "In customer accounts",
  rules: "Validation",
  multiple: "Several references",
  targets: "May point at",
  appliesTo: "Applies to",
};

function spell(value: unknown, labelOf: (key: string) => string = String): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (Array.isArray(value)) return value.map((item) => spell(item)).join(", ");
  if (typeof value !== "object") return typeof value === "string" ? value : JSON.stringify(value);
  return Object.entries(value ?? {})
    .map(([key, inner]) => `${labelOf(key)}: ${spell(inner)}`)
    .join("; ");
}

type Properties = Partial<
  Pick<FieldDefinition, "type" | "rules" | "layout" | "shownOn" | "customerAccount"> &
    Pick<ReferenceField, "targets" | "appliesTo"> &
    Pick<SectionDefinition, "mirroredAs">
>;
type Named = Pick<GlobalDefinition, "name" | "label">;

/** The properties that are stored as code names, in the words that their inputs have. */
function inWords(
  {
    type = "",
    rules,
    targets = [],
    appliesTo = [],
    layout = "",
    shownOn = [],
    mirroredAs,
    customerAccount,
  }: Properties,
  globals: Named[],
): Record<string, string> {
  const fieldType = findFieldType(type);
  return {
    type: fieldType?.label ?? type,
    layout: own(LAYOUT_LABELS, layout) ?? layout,
    shownOn: spell(shownOn.map((place) => own(PLACE_LABELS, place) ?? place)),
    customerAccount: customerAccount ? CUSTOMER_ACCESS_LABELS[customerAccount] : "",
    mirroredAs: `Exists, as ${mirroredAs?.type ?? ""}`,
    rules: spell(rules ?? {}, (key) => fieldType?.validations?.inputs.find((input) => input.key === key)?.label ?? key),
    targets: spell(targets.map((name) => globals.find((global) => global.name === name)?.label ?? name)),
    appliesTo: spell(appliesTo.map(({ by, value, label = value }) => `${CONDITION_LABELS[by]} “${label}”`)),
  };
}

/** `within` is the section's field that the properties belong to, and `globals` are those that it may name. */
export function describeProperties(
  definition: object,
  { within, globals = [] }: { within?: Named; globals?: Named[] } = {},
): Line[] {
  const words = inWords(definition, globals);
  return Object.entries(definition).flatMap(([key, value]) => {
    const label = LABELS[key];
    if (!label || value === undefined) return [];
    return {
      id: `${within?.name ?? ""}.${key}`,
      label: within ? `${within.label}: ${label}` : label,
      text: words[key] ?? spell(value),
    };
  });
}

export function describeDefinition(global: GlobalDefinition): Line[] {
  if (global.kind === "field") return describeProperties(global);
  return [
    ...describeProperties(global),
    { id: "fields", label: "Fields", text: global.fields.map(({ label }) => label).join(", ") },
    ...global.fields.flatMap((field) => describeProperties(field, { within: field })),
  ];
}
