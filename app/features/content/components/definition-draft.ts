import type { FieldErrors } from "~/model/base/errors";
import { mergeLists, mergeProperties, type Sides } from "~/model/base/merge";
import {
  blankField,
  blankSection,
  type FieldDefinition,
  type GlobalDefinition,
} from "~/model/content/definitions/schema";

/** A section's unsaved field has no fixed name yet, so it is told apart by `draftId`. */
export type DraftField = FieldDefinition & { draftId?: string };

export function idOf(field: DraftField): string {
  return field.draftId ?? field.name;
}

export function newDraftField(draftId: string): DraftField {
  return { ...blankField(), draftId: `new:${draftId}` };
}

export function blankDraft(kind: GlobalDefinition["kind"]): GlobalDefinition {
  return kind === "field" ? blankField() : { ...blankSection(), fields: [newDraftField("first")] };
}

export function withoutDraftIds(draft: GlobalDefinition): GlobalDefinition {
  if (draft.kind === "field") return draft;
  return { ...draft, fields: draft.fields.map(({ draftId, ...field }: DraftField) => field) };
}

export function mergeDefinitions(sides: Sides<GlobalDefinition>): GlobalDefinition {
  const { base, mine, theirs } = sides;
  if (base.kind !== "section" || mine.kind !== "section" || theirs.kind !== "section") return mergeProperties(sides);
  const fields = mergeLists({ base: base.fields, mine: mine.fields, theirs: theirs.fields }, idOf, mergeProperties);
  return { ...mergeProperties({ base, mine, theirs }), fields };
}

export function errorsUnder(errors: FieldErrors, prefix: string): FieldErrors {
  const inside = Object.entries(errors).filter(([path]) => path.startsWith(prefix));
  return Object.fromEntries(inside.map(([path, message]) => [path.slice(prefix.length), message]));
}
