// Which of the fields in a review the merchant should look at.
import { own } from "~/model/base/json";
import type { GroupDetails } from "./adoption-page.server";
import { asColumn, type DraftField, type DraftGroup } from "./draft";
import { fieldFor, misfitsOf } from "./values/fit";
import type { Form } from "./values/tally";

const known = new WeakMap<DraftField, { isList: boolean; misfits: Form[] }>();

/** The forms of the values that disagree with a field as it is drafted now. */
export function disagreeing(field: DraftField, { sections }: DraftGroup, details: GroupDetails): Form[] {
  const drafted = asColumn(field, sections);
  const values = own(details.values, field.name);
  if (known.get(field)?.isList !== drafted.repeatable)
    known.set(field, { isList: drafted.repeatable, misfits: misfitsOf(values, fieldFor(values, drafted)) });
  return known.get(field)?.misfits ?? [];
}

export function needsLook(field: DraftField, group: DraftGroup, details: GroupDetails): boolean {
  return (
    field.isIncluded && (own(details.doubts, field.name) !== undefined || disagreeing(field, group, details).length > 0)
  );
}

/** Without the fields that need a look. A section's rows must stay whole, so its other fields then wait too. */
export function withoutDoubts<Group extends DraftGroup>(group: Group, details: GroupDetails): Group {
  const doubted = group.fields.filter((field) => needsLook(field, group, details));
  const waiting = group.sections
    .filter(({ name, repeatable }) =>
      doubted.some((field) => field.section === name && (repeatable || field.name === name)),
    )
    .map(({ name }): string | null => name);
  const fields = group.fields.map((field) =>
    doubted.includes(field) || waiting.includes(field.section) ? { ...field, isIncluded: false } : field,
  );
  return { ...group, fields };
}

export function countIncluded(groups: DraftGroup[]): number {
  return groups.flatMap(({ fields }) => fields).filter(({ isIncluded }) => isIncluded).length;
}
