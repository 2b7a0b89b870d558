import { differencesBetween, type Line } from "~/model/base/differences";
import { describeProperties } from "../definitions/describe-definition";
import { findById } from "../definitions/ids";
import type { Rule } from "../definitions/schema";
import { labelIn, labelsByReference } from "../references/targets";
import { describeCriteria } from "../rules/conditions";
import type { Schedule } from "../schedules/schedules";
import { Pins } from "../references/pins";
import { RowMatcher } from "../rules/row-match";
import type { ShopState } from "../shop/shop-state";
import { placeOf } from "../values/content-edit";
import { withoutPosition } from "../values/tables";
import { listIn } from "./definition-lists";
import { editDescriber, type Described } from "./describe-edit";
import { isImageEdit, type Definition, type DefinitionEdit, type ShopEdit } from "./edit";
import { describeImageEdit } from "./image-edits";

function ruleLines(state: ShopState, rule: Rule): Line[] {
  const [labels, pins] = [labelsByReference(state), new Pins(state)];
  const gives = rule.entries
    .map((reference) => RowMatcher.of(pins, reference)?.description ?? withoutPosition(labelIn(labels, reference)))
    .join(", ");
  return [
    { id: "label", label: "Label", text: rule.label },
    { id: "entries", label: "Gives", text: gives },
    { id: "conditions", label: "To", text: describeCriteria(rule) },
    { id: "enabled", label: "Switched", text: rule.enabled ? "On" : "Off" },
  ];
}

function definitionLines(state: ShopState, { of }: DefinitionEdit, definition: Definition): Line[] {
  if (of === "rule") return ruleLines(state, definition as Rule);
  if (of === "referenceField") return describeProperties(definition, state.schema);
  if (of === "schedule") {
    const describe = editDescriber(state);
    const changes = (definition as Schedule).edits.slice(0, MAX_SCHEDULED).map((edit) => ({ edit, ...describe(edit) }));
    return changes.map(({ edit, label, after }) => ({
      id: placeOf(edit),
      label: `Scheduled: ${label}`,
      text: after || "(empty)",
    }));
  }
  // Under one name, so that a renamed field is compared with itself.
  const within = of === "field" ? { name: of, label: definition.label } : undefined;
  const label = within ? `${within.label}: Name in the theme` : "Name in the theme";
  return [{ id: "name", label, text: definition.name }, ...describeProperties(definition, { within })];
}

const MAX_SCHEDULED = 30;
const NOUNS = {
  global: "Content",
  field: "Field",
  referenceField: "Place for content",
  rule: "Rule",
  schedule: "Schedule",
};
const STATUSES = { draft: "A draft", scheduled: "Waits for its start", live: "Live", ended: "Ended", failed: "Failed" };

/** One line for all of a definition. */
function describeWhole(state: ShopState, { of }: DefinitionEdit, definition: Definition | undefined): string {
  if (!definition) return "";
  if (of === "schedule") return STATUSES[(definition as Schedule).status];
  if (of === "referenceField") return `Can be added to any ${definition.scope ?? ""}`;
  if (of !== "rule") return `Called ${definition.name} in the theme`;
  const [, gives, to] = ruleLines(state, definition as Rule);
  return `Gives ${gives?.text ?? ""} to ${to?.text ?? ""}`;
}

/** The label of the global or the reference field whose definition an edit changes. */
export function subjectOf({ schema }: ShopState, edit: ShopEdit): string {
  if (edit.kind !== "definition" && edit.kind !== "list") return "";
  if (edit.section) return findById(schema.globals, edit.section)?.label ?? "";
  const isNamed = edit.kind === "definition" && (edit.of === "global" || edit.of === "referenceField");
  return isNamed ? (edit.to?.value.label ?? "") : "";
}

/** Gives the lines that spell out an edit of any kind, between two states of the shop. */
export function changeDescriber(before: ShopState, after: ShopState): (edit: ShopEdit) => Described[] {
  const describe = editDescriber(after, before);
  return (edit) => {
    if (edit.kind === "syntax") return [{ label: "Theme syntax", before: edit.from, after: edit.to }];
    if (isImageEdit(edit)) return [describeImageEdit(edit)];
    if (edit.kind === "list") {
      const items = listIn({ schema: after.schema, schedules: [] }, edit);
      const listed = (ids: string[]): string => ids.flatMap((id) => findById(items, id)?.label ?? []).join(", ");
      return [{ label: edit.of === "field" ? "Fields" : "Order", before: listed(edit.from), after: listed(edit.to) }];
    }
    if (edit.kind !== "definition") {
      const line = describe(edit);
      const isOnlyRetyped = edit.kind === "cell" && edit.from.type !== edit.to.type && line.before === line.after;
      return isOnlyRetyped ? [] : [line];
    }
    const { from, to } = edit;
    const [was, is] = [describeWhole(before, edit, from?.value), describeWhole(after, edit, to?.value)];
    const whole = { label: `${NOUNS[edit.of]} “${(to ?? from)?.value.label ?? ""}”`, before: was, after: is };
    if (!from || !to) return [whole];
    const lines = differencesBetween(
      // A rule may lose a row that only the earlier state can name.
      definitionLines(edit.of === "rule" ? before : after, edit, from.value),
      definitionLines(after, edit, to.value),
    );
    if (edit.of === "rule") return lines.map((line) => ({ ...line, label: `${whole.label}: ${line.label}` }));
    return edit.of === "schedule" && was !== is ? [whole, ...lines] : lines;
  };
}
