// Lengths in both centimetres and inches. The stylesheet shows the one that the shopper's switch chooses.
import { fragment, type Html } from "../field-types/contracts/render-contract";

type Unit = "cm" | "in";

const CM_PER_INCH = 2.54;
const FRACTIONS = "¼½¾⅛⅜⅝⅞";
const FRACTION_VALUES = [0.25, 0.5, 0.75, 0.125, 0.375, 0.625, 0.875];
// These match escaped text, in which an inch mark is an entity. 30/32 is two sizes, and no fraction.
const FRACTION = `[${FRACTIONS}]|(?:1/[248]|3/[48]|[57]/8)(?!\\d)`;
const NUMBER = `(?:\\d{1,9} ?)?(?:${FRACTION})|\\d{1,9}(?:[.,]\\d{1,9})?`;
// At most four, so that a long run of digits and dashes isn't scanned again from each of them.
const NUMBERS = `(?:${NUMBER})(?: ?(?:[-–—x×/]|to) ?(?:${NUMBER})){0,3}`;
const UNIT = String.raw`cm\b|inch(?:es)?\b|in\b(?! ?[\p{L}\d])|&#34;|[″”]`;
const FEET = String.raw`(\d)(?:['’′]| ?ft) ?`;
const MEASURED = new RegExp(`(?<![\\d#.,])(?:${FEET})?(${NUMBERS}) ?(${UNIT})`, "giu");
const ONE_LENGTH = new RegExp(`^((?:[^\\d&]|&#\\d+;)*?)(?<!\\p{L})(${NUMBERS})(\\+?(?: [^\\d]{4,})?)$`, "u");
const OTHER_UNIT = /\d ?(?:\p{L}{1,3}(?!\p{L})|['’′%])/u;
const IN_HEADING = /\bcm\b|\binch(?:es)?\b|(?<=[([,] ?)in\b(?! ?\p{L})/iu;

const unitOf = (text: string): Unit => (/cm/i.test(text) ? "cm" : "in");
const otherThan = (unit: Unit): Unit => (unit === "cm" ? "in" : "cm");

function valueOf(number: string): number {
  const [, whole = "", sign, above, below] = /^(.*?) ?(?:([^\d.,/ ])|(\d)\/(\d))?$/.exec(number) ?? [];
  const fraction = sign ? FRACTION_VALUES[FRACTIONS.indexOf(sign)] : Number(above ?? 0) / Number(below ?? 1);
  return Number(whole.replace(/,(?=\d{3}$)/, "").replace(",", ".")) + (fraction ?? 0);
}

function converted(numbers: string, from: Unit): string {
  return numbers.replaceAll(new RegExp(`(?<![\\d#])(?:${NUMBER})`, "gu"), (number) => {
    const value = from === "cm" ? valueOf(number) / CM_PER_INCH : valueOf(number) * CM_PER_INCH;
    return String(Number(value.toFixed(1))).replace(".", /,\d\d?\b/.test(numbers) ? "," : ".");
  });
}

/** What the merchant wrote comes first. */
function pair(unit: Unit, written: string, other: string): string {
  return `<span data-unit="${unit}">${written}</span><span data-unit="${otherThan(unit)}">${other}</span>`;
}

/** A heading such as "Chest (cm)". */
export function headingInBothUnits(heading: string): Html {
  const { html } = fragment([heading]);
  return { html: html.replace(IN_HEADING, (word) => pair(unitOf(word), word, otherThan(unitOf(word)))) };
}

/** Under a heading that names a unit, a cell's only number or range is in that unit. Other digits are marked with it. */
function underHeading(text: string, unit: Unit): string {
  const [, before, numbers, after = ""] = ONE_LENGTH.exec(text) ?? [];
  if (numbers) return pair(unit, text, `${before ?? ""}${converted(numbers, unit)}${after}`);
  return /(?<![#\d])\d/.test(text) && !OTHER_UNIT.test(text) ? pair(unit, text, `${text} (${unit})`) : text;
}

function withConversions(text: string, heading: string): string {
  const units = new Set([...text.matchAll(MEASURED)].map(([, , , word = ""]) => unitOf(word)));
  const named = IN_HEADING.exec(heading)?.[0];
  // The merchant has written both.
  if (units.size > 1) return text;
  if (units.size === 0) return named ? underHeading(text, unitOf(named)) : text;
  return text.replaceAll(MEASURED, (written, feet: string | undefined, numbers: string, word: string) => {
    const unit = unitOf(word);
    const length = feet && unit === "in" ? String(Number(feet) * 12 + valueOf(numbers)) : numbers;
    return length === "NaN" ? written : pair(unit, written, `${converted(length, unit)} ${otherThan(unit)}`);
  });
}

export function inBothUnits({ html }: Html, heading: string): Html {
  return { html: html.replaceAll(/(?<=^|>)[^<>]+/g, (text) => withConversions(text, heading)) };
}
