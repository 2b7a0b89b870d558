import { Invalid, type FieldType } from "../contracts/contract";
import { parseDate } from "../date/type";
import { fromText, keptAsText } from "../shared/text-value";

const DATE_TIME = /^(.{10})T(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?(Z|[-+]\d\d:[0-5]\d)?$/;

/** The canonical form is in UTC, which is also what Shopify takes a time without an offset to be. */
export const dateTime: FieldType<string> = {
  label: "Date and time",
  graphql: { type: "DateTime" },
  ...keptAsText("date_time"),
  parse: fromText((text) => {
    const [whole, day = "", offset] = DATE_TIME.exec(text.trim()) ?? [];
    const time = whole && typeof parseDate(day) === "string" ? Date.parse(offset ? whole : `${whole}Z`) : NaN;
    const canonical = Number.isNaN(time) ? "" : new Date(time).toISOString();
    return /^\d{4}-/.test(canonical)
      ? `${canonical.slice(0, 19)}Z`
      : new Invalid("Enter a date and a time that exist.");
  }),
  summarize: (value) => `${value.slice(0, 10)} ${value.slice(11, 16)} UTC`,
  liquid: ({ value }) => [
    `<time datetime="{{ ${value} | escape }}">{{ ${value} | date: '%B %-d, %Y %H:%M' | escape }}</time>`,
  ],
};
