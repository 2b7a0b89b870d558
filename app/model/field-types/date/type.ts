import { Invalid, type FieldType } from "../contracts/contract";
import { rangeValidations } from "../shared/range-validations";
import { fromText, keptAsText } from "../shared/text-value";

/** A date stays text throughout: as a `Date` it would slip a day in some time zones. */
export const parseDate = fromText((text) => {
  const day = text.trim();
  const time = /^\d{4}-\d\d-\d\d$/.test(day) ? Date.parse(day) : NaN;
  const exists = !Number.isNaN(time) && new Date(time).toISOString().startsWith(day);
  return exists ? day : new Invalid("Enter a date that exists, as year-month-day: 2026-07-01.");
});

export const date: FieldType<string> = {
  label: "Date",
  graphql: { type: "Date" },
  ...keptAsText("date"),
  parse: parseDate,
  liquid: ({ value }) => [
    `<time datetime="{{ ${value} | escape }}">{{ ${value} | date: '%B %-d, %Y' | escape }}</time>`,
  ],
  validations: rangeValidations({
    kind: "date",
    labels: ["Earliest date", "Latest date"],
    parseBound: parseDate,
    rank: (day) => day,
    tooLow: (min) => `Choose ${min} or later.`,
    tooHigh: (max) => `Choose ${max} or earlier.`,
  }),
};
