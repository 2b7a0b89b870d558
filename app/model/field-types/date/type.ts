import type { FieldErrors } from "~/model/base/errors";
import { Invalid, type FieldType, type Slot } from "../contracts/contract";
import { rangeValidations } from "../shared/range-validations";
import { fromText, keptAsText } from "../shared/text-value";
import { DATE_FORMATS, describeFormat, formatDate, unformatDate } from "./formats";

/** A date stays text throughout: as a `Date` it would slip a day in some time zones. */
export const parseDate = fromText((text) => {
  const day = text.trim();
  const time = /^\d{4}-\d\d-\d\d$/.test(day) ? Date.parse(day) : NaN;
  const exists = !Number.isNaN(time) && new Date(time).toISOString().startsWith(day);
  return exists ? day : new Invalid("Enter a date that exists, as year-month-day: 2026-07-01.");
});

const range = rangeValidations({
  kind: "date",
  labels: ["Earliest date", "Latest date"],
  parseBound: parseDate,
  rank: (day) => day,
  tooLow: (min) => `Choose ${min} or later.`,
  tooHigh: (max) => `Choose ${max} or earlier.`,
});

/** Shopify's own type takes one format only. */
function write(day: string, { validations: { format }, metafieldType }: Slot): string {
  return format && metafieldType !== "date" ? formatDate(day, format) : day;
}

export const date: FieldType<string> = {
  label: "Date",
  graphql: { type: "Date" },
  ...keptAsText("date"),
  parse: parseDate,
  read: (stored, { format } = {}) =>
    parseDate((format && typeof stored === "string" && unformatDate(stored, format)) || stored),
  stored: { native: { metafieldType: "date", write }, accentuate: { metafieldType: "string", write } },
  // Liquid's date filter would guess which number is the month.
  liquid: ({ value, validations }) => [
    validations.format
      ? `{{ ${value} | escape }}`
      : `<time datetime="{{ ${value} | escape }}">{{ ${value} | date: '%B %-d, %Y' | escape }}</time>`,
  ],
  validations: {
    ...range,
    inputs: [
      ...range.inputs,
      {
        key: "format",
        label: "Stored as",
        kind: "choice",
        options: DATE_FORMATS.map((value) => ({ value, label: describeFormat(value) })),
        helpText: "How your theme gets these dates. A change here rewrites no date that is stored already.",
        isAdopted: true,
      },
    ],
    validate: (validations): FieldErrors => ({
      ...range.validate?.(validations),
      ...(validations.format &&
        !DATE_FORMATS.includes(validations.format) && { format: "Choose one of the listed formats." }),
    }),
    check(day, validations) {
      const { format } = validations;
      const isKept = !format || unformatDate(formatDate(day, format), format) === day;
      return isKept ? range.check?.(day, validations) : "This field stores years with two digits: 1969 to 2068.";
    },
  },
};
