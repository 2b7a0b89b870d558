import type { Line } from "~/model/base/differences";
import type { GlobalDefinition } from "./schema";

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
  rules: "Validation",
  multiple: "Several references",
  targets: "May point at",
  appliesTo: "Applies to",
};

function spell(value: unknown): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (Array.isArray(value)) return value.map(spell).join(", ");
  if (typeof value !== "object") return typeof value === "string" ? value : JSON.stringify(value);
  return Object.entries(value ?? {})
    .map(([key, inner]) => `${key}: ${spell(inner)}`)
    .join("; ");
}

/** `within` names the section field that the properties belong to. */
export function describeProperties(definition: object, within?: string): Line[] {
  return Object.entries(definition).flatMap(([key, value]) => {
    const label = LABELS[key];
    return label && value !== undefined
      ? { id: `${within ?? ""}.${key}`, label: within ? `${within}: ${label}` : label, text: spell(value) }
      : [];
  });
}

export function describeDefinition(global: GlobalDefinition): Line[] {
  if (global.kind === "field") return describeProperties(global);
  return [
    ...describeProperties(global),
    { id: "fields", label: "Fields", text: global.fields.map(({ label }) => label).join(", ") },
    ...global.fields.flatMap((field) => describeProperties(field, field.name)),
  ];
}
