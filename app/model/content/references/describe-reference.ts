import { own, type Json } from "~/model/base/json";
import { referenceId, ruleOf, targetName } from "./references";
import { findField, parseReference, resolveReference, type PublicContent, type Resolved } from "../public/resolve";
import type { Targets } from "./targets";

export interface ReferenceView {
  label: string;
  /** What it resolves to, a line for each value or row. */
  preview: string[];
  isDead: boolean;
  isPrivate: boolean;
  /** The label of the rule that gave it. */
  rule?: string;
}

function textsOf(value: Json): string[] {
  return [value].flat().filter((text) => typeof text === "string");
}

function previewOf(resolved: Resolved, { content, privateNames }: Targets): string[] {
  if ("value" in resolved) return textsOf(resolved.value);
  if ("rows" in resolved && own(content.definitions, resolved.section)?.repeatable) {
    return resolved.rows.map(({ values }) => Object.values(values).flatMap(textsOf).join(" · "));
  }
  const values = ("rows" in resolved ? resolved.rows[0] : resolved)?.values ?? {};
  return Object.entries(values).flatMap(([name, value]) => {
    const label = `${findField(content, name)?.label ?? name}${privateNames.includes(name) ? " (private)" : ""}`;
    return textsOf(value).length > 0 ? `${label}: ${textsOf(value).join(", ")}` : [];
  });
}

function labelOf(content: PublicContent, name: string): string {
  return own(content.definitions, name)?.label ?? name;
}

export function referenceDescriber(
  targets: Targets,
  ruleLabels: Record<string, string> = {},
): (reference: Json) => ReferenceView {
  const labels = new Map(
    targets.groups.flatMap(({ choices }) =>
      choices.map(({ entry: reference, label }) => [referenceId(reference), label]),
    ),
  );
  return (stored) => {
    const reference = parseReference(stored);
    if (!reference)
      return {
        label: `Unreadable entry ${JSON.stringify(stored).slice(0, 80)}`,
        preview: [],
        isDead: true,
        isPrivate: false,
      };
    const name = targetName(reference);
    if (targets.unadopted.includes(name)) {
      const preview = ["Not adopted, so it can't be edited here. Your theme's Liquid shows it as before."];
      return {
        label: name + (reference.index === undefined ? "" : ` #${reference.index + 1}`),
        preview,
        isDead: false,
        isPrivate: false,
      };
    }
    const resolved = resolveReference(targets.content, stored);
    const isRow = "key" in reference || reference.pin !== undefined;
    const position = isRow ? " · deleted row" : reference.index === undefined ? "" : ` #${reference.index + 1}`;
    return {
      label: labels.get(referenceId(stored)) ?? labelOf(targets.content, name) + position,
      preview: resolved ? previewOf(resolved, targets) : [],
      isDead: !resolved,
      rule: own(ruleLabels, ruleOf(stored) ?? ""),
      isPrivate: ("field" in reference ? targets.privateNames : targets.privateSections).includes(name),
    };
  };
}
