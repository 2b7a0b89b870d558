// Turns what the merchant has reviewed into definitions. Errors are filed under the name of the field or section.
import type { FieldErrors } from "~/model/base/errors";
import { newId } from "~/model/content/definitions/ids";
import {
  blankSection,
  fieldsOf,
  type FieldDefinition,
  type GlobalDefinition,
  type Schema,
} from "~/model/content/definitions/schema";
import { checkGlobal } from "~/model/content/shop/validate-definition";
import { mapParts } from "~/model/content/values/rename";
import { asColumn, type DraftField, type DraftGroup, type DraftSection } from "./draft";
import type { Holdings } from "./holdings";
import { inferGroup } from "./infer-draft";
import { fieldFor, misfitsOf, storedAsFor } from "./values/fit";
import { isBlank, isRowTable } from "./values/tally";

const GONE = "This is no longer there to adopt. Reload the page.";

function fieldFrom({ scope, found }: Holdings, drafted: DraftField, errors: FieldErrors): FieldDefinition {
  const values = found.get(drafted.name);
  const field = { ...fieldFor(values, drafted), label: drafted.label, private: !drafted.isPublic };
  // Some owners' values may disagree with their field, but not all.
  if (values && misfitsOf(values, field).length === values.forms.length)
    errors[field.name] =
      `What is stored doesn't fit ${field.repeatable ? "a list of this type" : "this type"}. Choose another, or leave the field out.`;
  return scope === null ? field : { ...field, storedAs: storedAsFor(values, field, scope) };
}

function sectionFrom(
  { found, taken }: Holdings,
  section: DraftSection,
  fields: FieldDefinition[],
  others: string[],
  errors: FieldErrors,
): GlobalDefinition {
  const table = found.get(section.name);
  const isOverwritten = !isBlank(table) && !isRowTable(table) && !fields.some(({ name }) => name === section.name);
  if (others.includes(section.name) || isOverwritten || taken.has(section.name))
    errors[section.name] =
      `The field ${section.name} and the section ${section.name} have one name. Adopt that field in that section, or leave the whole section out.`;
  // One choice opens a private section later, so its fields aren't private one by one as well.
  const isPrivate = fields.every((field) => field.private);
  const members = fields.map((field) => ({ ...field, private: field.private && !isPrivate }));
  return {
    ...blankSection(),
    ...section,
    sticky: section.sticky && isRowTable(table),
    fields: members,
    private: isPrivate,
  };
}

/** `schema` has the names that are taken. */
export function definitionsFrom(
  holdings: Holdings,
  draft: DraftGroup,
  schema: Schema,
  errors: FieldErrors,
): GlobalDefinition[] {
  const offered = inferGroup(holdings);
  const free = new Set(offered.fields.map(({ name }) => name));
  const sections = draft.sections.filter(
    (section, index) => draft.sections.findIndex(({ name }) => name === section.name) === index,
  );
  const fields = draft.fields
    .filter(({ isIncluded }) => isIncluded)
    .map((drafted) => ({
      section: sections.find(({ name }) => name === drafted.section),
      field: fieldFrom(holdings, asColumn(drafted, sections), errors),
    }));
  const inSection = Map.groupBy(fields, ({ section }) => section);
  const definitions = [...inSection].flatMap(([section, own]) => {
    const members = own.map(({ field }) => field);
    const others = fields.filter((other) => other.section !== section).map(({ field }) => field.name);
    return section ? sectionFrom(holdings, section, members, others, errors) : members;
  });
  return definitions
    .toSorted((a, b) => Number(a.kind === "section") - Number(b.kind === "section"))
    .map((given) => {
      // Given itself as the previous version, a name that the app wouldn't have chosen passes.
      const { definition, errors: faults } = checkGlobal(given, given, schema);
      for (const [path, fault] of Object.entries(faults)) {
        const [, index] = /^fields\.(\d+)\./.exec(path) ?? [];
        errors[(index ? fieldsOf(given)[Number(index)]?.name : undefined) ?? given.name] ??= fault;
      }
      for (const { name } of fieldsOf(given)) if (!free.delete(name)) errors[name] ??= GONE;
      // A section that the merchant has made has the name of its first field.
      const isKnown = [...offered.fields, ...offered.sections].some(({ name }) => name === given.name);
      if (!isKnown) errors[given.name] ??= GONE;
      return holdings.scope === null ? definition : mapParts(definition, (part) => ({ ...part, id: newId() }));
    });
}
