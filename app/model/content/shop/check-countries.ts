import type { FieldErrors } from "~/model/base/errors";
import type { FieldDefinition, GlobalDefinition } from "../definitions/schema";

const isCountries = ({ type }: FieldDefinition): boolean => type === "countries";

/** The storefront needs one answer, which it can read, to where a row shows. The keys are the field's own paths. */
export function checkCountries(global: GlobalDefinition, field: FieldDefinition): FieldErrors {
  if (!isCountries(field)) return {};
  if (field.repeatable) return { repeatable: "A countries field can't be repeatable. One value holds many countries." };
  if (global.kind === "field") return {};
  const first = global.fields.find(isCountries);
  if (first && first !== field)
    return { type: `A section can have only one countries field, and “${first.label}” already says where this shows.` };
  return field.private && !global.private
    ? { private: "A countries field can't be private in a public section, since your storefront must read it." }
    : {};
}
