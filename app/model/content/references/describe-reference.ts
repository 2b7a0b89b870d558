import { shorten } from "~/model/base/differences";
import { own, type Json } from "~/model/base/json";
import { referenceId, ruleOf, targetName } from "./references";
import {
  findField,
  isColumn,
  parseReference,
  resolveReference,
  type PublicContent,
  type Resolved,
} from "../public/resolve";
import { withoutPosition } from "../values/tables";
import type { Choice, Targets } from "./targets";

export interface ReferenceView {
  label: string;
  /** What it resolves to, a line for each value or row. */
  preview: string[];
  isDead: boolean;
  isPrivate: boolean;
  /** The label of the rule that gave it. */
  rule?: string;
  picture?: string;
  /** Where it is edited: the global, and the list or section with the position of its row. */
  place?: { global: string; table?: string; index?: number };
}

const MAX_LINE_LENGTH = 120;

function textsOf(value: Json): string[] {
  return [value].flat().filter((text) => typeof text === "string");
}

function isPicture(content: PublicContent, name: string): boolean {
  return findField(content, name)?.type === "media";
}

/** It leaves out what the label and the picture show already. */
function previewOf(
  resolved: Resolved,
  { content, privateNames }: Targets,
  { label: title, picture }: Pick<Choice, "label" | "picture">,
): string[] {
  const isNew = (text: string): boolean => !title.endsWith(` · ${text}`);
  if ("value" in resolved) return textsOf(resolved.value).filter(isNew);
  if ("rows" in resolved && own(content.definitions, resolved.section)?.repeatable) {
    return resolved.rows.map(({ values }) =>
      Object.entries(values)
        .flatMap(([name, value]) => (isPicture(content, name) ? [] : textsOf(value)))
        .join(" · "),
    );
  }
  const values = ("rows" in resolved ? resolved.rows[0] : resolved)?.values ?? {};
  return Object.entries(values).flatMap(([name, value]) => {
    const label = `${findField(content, name)?.label ?? name}${privateNames.includes(name) ? " (private)" : ""}`;
    const isShown = textsOf(value).some(isNew) && !(picture && isPicture(content, name));
    return isShown ? `${label}: ${textsOf(value).join(", ")}` : [];
  });
}

function placeOf(content: PublicContent, resolved: Resolved): ReferenceView["place"] {
  const index = "index" in resolved ? resolved.index : undefined;
  if ("section" in resolved) return { global: resolved.section, table: resolved.section, index };
  const field = findField(content, resolved.field);
  const global = field?.section ?? resolved.field;
  return { global, table: isColumn(content, field) ? global : resolved.field, index };
}

function labelOf(content: PublicContent, name: string): string {
  return own(content.definitions, name)?.label ?? name;
}

export function referenceDescriber(
  targets: Targets,
  ruleLabels: Record<string, string> = {},
): (reference: Json) => ReferenceView {
  const choices = new Map(
    targets.groups.flatMap((group) => group.choices.map((choice) => [referenceId(choice.entry), choice])),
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
    const { label = labelOf(targets.content, name) + position, picture } = choices.get(referenceId(stored)) ?? {};
    return {
      label,
      picture,
      place: resolved && placeOf(targets.content, resolved),
      preview: resolved ? previewOf(resolved, targets, { label, picture }) : [],
      isDead: !resolved,
      rule: own(ruleLabels, ruleOf(stored) ?? ""),
      isPrivate: ("field" in reference ? targets.privateNames : targets.privateSections).includes(name),
    };
  };
}

/** A line for each global: "Features · Organic" and "Features · Vegan" become "Features: Organic, Vegan". */
export function summarizeReferences(views: ReferenceView[]): string[] {
  const labels = views.flatMap(({ label, isDead }) => (isDead ? [] : withoutPosition(label)));
  return [...Map.groupBy(new Set(labels), (label) => label.split(" · ")[0] ?? "")].map(([global, own]) => {
    const rows = own.flatMap((label) => label.slice(`${global} · `.length) || []);
    return rows.length > 0 ? shorten(`${global}: ${rows.join(", ")}`, MAX_LINE_LENGTH) : global;
  });
}
