import { dateFromSerial } from "numfmt";
import { fold } from "../files/sheet";

// A spreadsheet that opens a CSV file rewrites whatever looks like a date or a number, in its owner's language.

const MAX_LENGTH = 40;
const LANGUAGES = "en de fr es it pt nl sv da nb fi pl cs hu ro tr el ru uk".split(" ");
const NUMERIC_DATE = /^\d{1,4}( ?[-/.,年月] ?\d{1,4}){1,2}[.月日]?( 0?0:00(:00)?)?$/;
const NAMED_DATE = /^(?:\d{1,2}[-./ ]*)?(\p{L}{3,10})\.?(?:[-./, ]*\d{1,4}){0,2}$/u;
/** Nobody types a date like this. It is Excel's own way to show one that was entered with two parts. */
const EXCEL_DATE = /^(\d{1,2}-\p{L}{3,5}\.?|\d\d\. \p{L}{3}|\p{L}{3,5}\.?-\d\d)$/u;
const TIME = /^(\d{1,3}):(\d\d?)(?::00)?(?: ?([ap])m?)?$/;
const BOOLEAN = /^(TRUE|FALSE|WAHR|FALSCH|VRAI|FAUX|VERDADERO|VERDADEIRO|FALSO|VERO|WAAR|ONWAAR)$/;
const LOST_LETTERS = /(?<![\p{L}\d?!])\?{2,}|\p{L}\?+\p{Ll}/u;

let monthNames: string[] | undefined;

function isNamedDate(text: string): boolean {
  const word = /\d/.test(text) ? NAMED_DATE.exec(text)?.[1] : undefined;
  if (!word) return false;
  monthNames ??= LANGUAGES.flatMap((language) => {
    const format = new Intl.DateTimeFormat(language, { month: "long", timeZone: "UTC" });
    return Array.from({ length: 12 }, (_unused, month) => fold(format.format(Date.UTC(2000, month))));
  }).concat("mrz", "mrt");
  return monthNames.some((name) => name.startsWith(word));
}

/** The date that a spreadsheet's count of days stands for, from 1954 to 2119. */
export function dateOfSerial(text: string): string | undefined {
  if (!/^[2-7]\d{4}$/.test(text)) return undefined;
  const [year, month, day] = dateFromSerial(Number(text));
  return new Date(Date.UTC(year, month - 1, day)).toISOString().slice(0, 10);
}

const partsOf = (text: string): number[] => (text.match(/\d+/g) ?? []).map((digits) => Number(digits) % 100);

function becameDate(before: string, after: string): boolean {
  if (!NUMERIC_DATE.test(before) && !isNamedDate(before)) return false;
  const date = dateOfSerial(after) ?? after;
  const [had, has] = [partsOf(before), partsOf(date)];
  if (isNamedDate(date)) return had.some((part) => has.includes(part));
  const isDate = has.length > 2 || date.includes("月");
  // From one whole date to another in the same form is an ordinary edit, unless it only moves the numbers about.
  const keepsParts =
    had.every((part) => has.includes(part)) &&
    (had.length < 3 || has.every((part) => part === 0 || had.includes(part)));
  return isDate && NUMERIC_DATE.test(date) && keepsParts;
}

/** Each number that a spreadsheet could take a text for, to the 15 digits that it keeps. */
function numbersIn(text: string): number[] {
  const [, whole = "0", top, bottom] = /^(?:(\d+) )?(\d+)\/(\d+)$/.exec(text) ?? [];
  if (top) return [Number(whole) + Number(top) / Number(bottom)];
  const bare = text.replace(/^\((.+)\)$/, "-$1").replaceAll(/[\p{Sc}%]|(?<=\d) (?=\d{3}(?!\d))/gu, "");
  if (!/^[-+]?[\d.,]*\d[.,]?(e[-+]?\d+)?$/.test(bare)) return [];
  return [bare.replaceAll(/,(?=\d{3}(?!\d))/g, ""), bare.replaceAll(/\.(?=\d{3}(?!\d))/g, "").replace(",", ".")]
    .map((spelled) => Number(spelled) / (text.endsWith("%") ? 100 : 1))
    .filter(Number.isFinite);
}

function becameNumber(before: string, after: string): boolean {
  // Adding a currency's sign is a person's doing.
  if (/\p{Sc}/u.test(after) && /\p{Sc}/u.exec(after)?.[0] !== /\p{Sc}/u.exec(before)?.[0]) return false;
  // With an exponent, it shows only three digits.
  const tolerance = after.includes("e") ? 5e-3 : 1e-14;
  return numbersIn(before).some((had) =>
    numbersIn(after).some((has) => Math.abs(had - has) <= Math.abs(had) * tolerance),
  );
}

function becameTime(before: string, after: string): boolean {
  const [had, has] = [before, after].map((text) => {
    const [, hours, minutes, half] = TIME.exec(text) ?? [];
    return (half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours)) * 60 + Number(minutes);
  });
  return had === has;
}

function lostLetters(before: string, after: string): boolean {
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (count(after, /\?/g) <= count(before, /\?/g)) return false;
  const asSaved = (text: string): string => text.replaceAll(/([^\0-\x7f]|\?)+/g, "?");
  const hasFewer = count(after, /[^\0-\x7f]/g) < count(before, /[^\0-\x7f]/g);
  // An address has a question mark of its own.
  const words = after.split(/\s+/).filter((word) => !/[/=]/.test(word));
  return (hasFewer && asSaved(before) === asSaved(after)) || words.some((word) => LOST_LETTERS.test(word));
}

/** What a spreadsheet seems to have done to make `after` of `before`, which is empty for a new value. */
export function damageIn(before: string, after: string): string | undefined {
  if (before === after) return undefined;
  if (after.includes("?") && lostLetters(before, after))
    return "A spreadsheet may have put question marks for characters that it couldn't save.";
  if (before.length > MAX_LENGTH || after.length > MAX_LENGTH) return undefined;
  if (BOOLEAN.test(after) && BOOLEAN.test(before.toUpperCase()) && before !== before.toUpperCase())
    return "A spreadsheet may have taken it for a yes or no.";
  if (!/\d/.test(after)) return undefined;
  const [had, has] = [fold(before), fold(after)];
  if (had === has) return undefined;
  if (becameDate(had, has) || (EXCEL_DATE.test(has) && !isNamedDate(had) && isNamedDate(has)))
    return "A spreadsheet may have taken it for a date.";
  if (becameTime(had, has)) return "A spreadsheet may have taken it for a time.";
  return becameNumber(had, has) ? "A spreadsheet may have taken it for a number." : undefined;
}
