// What the merchant should check before adopting, where the app had to guess.
import { countOf } from "~/model/base/count-of";
import { own } from "~/model/base/json";
import { HANDLE_TYPES } from "~/model/base/resource";
import { formatDate } from "~/model/field-types/date/formats";
import { isInRows, type DraftField } from "./draft";
import type { Holdings } from "./holdings";
import type { Inferred } from "./infer-draft";
import { dateFormatsOf, signShare } from "./infer-field";
import type { Found } from "./values/tally";

function dateDoubt(found: Found, { type }: DraftField): string | false {
  if (type !== "date") return false;
  const spellings = new Set(dateFormatsOf(found).map((format) => formatDate("2026-11-12", format)));
  return spellings.size > 1 && "These dates could have the day or the month first. Check the date format.";
}

function handleDoubt(found: Found, field: DraftField): string | false {
  const strays = HANDLE_TYPES.includes(field.type) ? Math.round((1 - signShare(found, field)) * found.count) : 0;
  return strays > 0 && `No ${field.type} in your store has the handle in ${countOf(strays, "value")}.`;
}

function lengthDoubt(found: Found, field: DraftField, { fields, sections }: Inferred): string | false {
  const isColumn = isInRows(field, sections);
  const [first] = fields.filter(({ section }) => isColumn && section === field.section);
  const [together, equal] = own(found.beside, first?.name ?? "") ?? [0, 0];
  return (
    equal < together &&
    `In ${countOf(together - equal, "place")} it has more or fewer rows than ${first?.label ?? ""}. That stays as it is.`
  );
}

/** By field. */
export function doubtsAbout(holdings: Holdings, inferred: Inferred): Record<string, string[]> {
  const entries = inferred.fields.map((field) => {
    const found = holdings.found.get(field.name);
    const doubts = found && [
      holdings.doubtful.has(field.name) && "It may be another app's. Leave it out if Accentuate doesn't list it.",
      dateDoubt(found, field),
      holdings.scope !== null && handleDoubt(found, field),
      lengthDoubt(found, field, inferred),
    ];
    return [field.name, (doubts ?? []).filter((doubt) => doubt !== false)] as const;
  });
  return Object.fromEntries(entries.filter(([, doubts]) => doubts.length > 0));
}
