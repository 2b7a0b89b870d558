// Accentuate stores a date in a format that is chosen for each field, and themes print it as it is.

const MONTHS = "January February March April May June July August September October November December".split(" ");
const TOKEN = /YYYY|YY|MMMM|MMM|MM|M|DD|D/g;
const PATTERNS: Record<string, string> = { YYYY: "(\\d{4})", YY: "(\\d\\d)", MMMM: "([a-z]+)", MMM: "([a-z]{3})" };
// As Ruby reads a year of two digits, and so Liquid does.
const FIRST_SHORT_YEAR = 69;

export const ISO_FORMAT = "YYYY-MM-DD";

/** Where the values fit several, the earlier one is proposed. */
export const DATE_FORMATS = [
  ISO_FORMAT,
  ...["/", ".", "-"].flatMap((mark) =>
    ["DD MM YYYY", "MM DD YYYY", "D M YYYY", "M D YYYY"].map((format) => format.replaceAll(" ", mark)),
  ),
  ...["YYYY/MM/DD", "YYYY.MM.DD", "DD/MM/YY", "MM/DD/YY", "DD.MM.YY"],
  ...["MMMM", "MMM"].flatMap((month) =>
    ["D", "DD"].flatMap((day) => [`${month} ${day}, YYYY`, `${day} ${month} YYYY`]),
  ),
  "DD-MMM-YYYY",
];

export function formatDate(isoDate: string, format: string): string {
  const [year = "", month = "", day = ""] = isoDate.split("-");
  const name = MONTHS[Number(month) - 1] ?? "";
  const parts: Record<string, string> = {
    ...{ YYYY: year, YY: year.slice(2), DD: day, D: String(Number(day)) },
    ...{ MMMM: name, MMM: name.slice(0, 3), MM: month, M: String(Number(month)) },
  };
  return format.replaceAll(TOKEN, (token) => parts[token] ?? token);
}

const MATCHERS = new Map(
  DATE_FORMATS.map((format) => {
    const pattern = format.replaceAll(".", "\\.").replaceAll(TOKEN, (token) => PATTERNS[token] ?? "(\\d\\d?)");
    return [format, { tokens: format.match(TOKEN) ?? [], pattern: new RegExp(`^${pattern}$`, "i") }];
  }),
);

/** As year-month-day, which may not exist. Nothing where the text has another format. */
export function unformatDate(text: string, format: string): string | undefined {
  const { tokens = [], pattern } = MATCHERS.get(format) ?? {};
  const match = pattern?.exec(text.trim());
  if (!match) return undefined;
  const [year = "", month = "", day = ""] = ["Y", "M", "D"].map(
    (letter) => match[tokens.findIndex((token) => token.startsWith(letter)) + 1],
  );
  const number = Number(month) || MONTHS.findIndex((name) => name.toLowerCase().startsWith(month.toLowerCase())) + 1;
  const century = year.length > 2 ? "" : Number(year) < FIRST_SHORT_YEAR ? "20" : "19";
  return `${century}${year}-${String(number).padStart(2, "0")}-${day.padStart(2, "0")}`;
}

/** Such as "31/01/2026 (DD/MM/YYYY)". */
export function describeFormat(format: string): string {
  return `${formatDate("2026-01-31", format)} (${format})`;
}
