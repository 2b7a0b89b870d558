import { normalize } from "../../base/normalize";
import { Invalid } from "../contracts/contract";
import type { Spelling } from "../contracts/sheet-contract";

const LANGUAGES = ["en", "de", "fr", "es", "it", "nl", "pt"];
const MONTHS = LANGUAGES.flatMap((language) => {
  const format = new Intl.DateTimeFormat(language, { month: "long", timeZone: "UTC" });
  return Array.from({ length: 12 }, (_unused, month) => format.format(Date.UTC(2026, month)).toLowerCase());
});

const TIME = /(?:T|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?(z|utc|gmt|[-+]\d\d:?\d\d)?$/i;

export interface Moment {
  day: string;
  time: string;
  offset: string | undefined;
}

function monthCalled(word: string): string | undefined {
  const months = new Set(MONTHS.flatMap((name, index) => (name.startsWith(word) ? (index % 12) + 1 : [])));
  return word.length >= 3 && months.size === 1 ? String([...months][0]) : undefined;
}

/** The order that a date such as `25.12.2026` gives away, if it does. */
export function dateOrderOf(text: string): Spelling["dateOrder"] {
  const [, a = 0, b = 0] = /^(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?\d{4}\.?(?:$|[ ,T])/.exec(text)?.map(Number) ?? [];
  if (Math.max(a, b) > 31 || a > 12 === b > 12) return undefined;
  return a > 12 ? "dmy" : "mdy";
}

/** Year, month and day. */
function partsOf(text: string, { dateOrder }: Spelling): (string | undefined)[] | Invalid {
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (compact) return compact.slice(1);
  const numbers = text.match(/\d+/g) ?? [];
  const [first = "", second = "", third = ""] = numbers;
  if (numbers.length === 2) {
    const month = (text.toLowerCase().match(/\p{L}+/gu) ?? []).map(monthCalled).findLast(Boolean);
    return first.length === 4 ? [first, month, second] : [second, month, first];
  }
  if (!/^\d+([-/. ] ?\d+){2}\.?$/.test(text)) return [];
  if (first.length === 4) return numbers;
  const a = Number(first);
  const b = Number(second);
  const order = dateOrder ?? (a > 12 || a === b ? "dmy" : b > 12 ? "mdy" : undefined);
  if (order || third.length !== 4) return order === "dmy" ? [third, second, first] : [third, first, second];
  return new Invalid(
    `In “${text}”, the day and the month could be either way round. Write it as year-month-day, or choose the date order.`,
  );
}

/** Whether the day exists is left to the type's own check. */
export function readMoment(spelled: string, spelling: Spelling): Moment | Invalid {
  const text = normalize(spelled, "NFKC");
  const [clock = "", hour = "0", minute = "00", second = "00", half, zone] = TIME.exec(text) ?? [];
  const parts = partsOf(text.slice(0, text.length - clock.length), spelling);
  if (parts instanceof Invalid) return parts;
  const [year, month, day] = parts;
  if (!year || !month || !day) return new Invalid(`“${spelled}” isn't a date. Write it as year-month-day: 2026-07-01.`);
  if (year.length !== 4) return new Invalid(`Write the year of “${spelled}” with four digits: 2026-07-01.`);
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hour);
  return {
    day: [year, month.padStart(2, "0"), day.padStart(2, "0")].join("-"),
    time: `${String(hours).padStart(2, "0")}:${minute}:${second}`,
    offset: zone && (/^[a-z]/i.test(zone) ? "Z" : `${zone.slice(0, 3)}:${zone.slice(-2)}`),
  };
}
