import { foldText } from "~/model/base/compare-text";
import { nearMiss } from "~/model/base/near-miss";
import { normalize } from "~/model/base/normalize";
import { Invalid } from "../contracts/contract";
import { allValid } from "../shared/cell-forms";
import { COUNTRY_CODES, countryName, OTHER_NAMES } from "./names";
import { countriesOf, type Countries } from "./type";

const EVERYWHERE = /^(everywhere|anywhere|worldwide|all|all countries)\.?$/i;
const EXCEPT = /^(?:(?:everywhere|all|all countries),? )?(?:except(?: for)?|but|not|excluding)(?::| |$)/i;
const ONLY = /^only(?::| |$)| only$/i;
const FILLERS = ["and", "or", "the"];
/** Among other words these are codes only in capitals, so that “no US” isn't Norway and the United States. */
const ALSO_WORDS = ["as", "at", "by", "in", "is", "no", "to"];
const MAX_NAME_WORDS = 8;

function wordsOf(text: string): string[] {
  return text
    .replaceAll("&", " and ")
    .replaceAll(".", "")
    .split(/[\s()–-]+/)
    .filter(Boolean);
}

function keyOf(words: string[]): string {
  return normalize(foldText(words.join(" ")), "NFKD")
    .replaceAll(/\p{M}/gu, "")
    .replaceAll(/\bsaint\b/g, "st")
    .replaceAll(" the ", " ");
}

const NAMES = COUNTRY_CODES.flatMap((code) =>
  [countryName(code), ...(OTHER_NAMES[code] ?? [])].map((name) => ({ name, code })),
);
const CODE_OF = new Map([
  ...COUNTRY_CODES.map((code) => [code.toLowerCase(), code] as const),
  ...NAMES.map(({ name, code }) => [keyOf(wordsOf(name)), code] as const),
]);

function unknownCountry(text: string): Invalid {
  const names = NAMES.map(({ name }) => name);
  const meant = nearMiss(text, names) ?? names.find((name) => keyOf(wordsOf(name)).startsWith(keyOf([text])));
  return new Invalid(
    `“${text}” isn't a country. Write names or two-letter codes, as in “only US, CA” or “except Germany”.`,
    text.length > 2 ? meant : undefined,
  );
}

/** The longest name wins, so that “Guinea Bissau” and “Trinidad and Tobago” are one country each. */
function codesIn(part: string): string[] | Invalid {
  const words = wordsOf(part);
  const codes: string[] = [];
  for (let start = 0; start < words.length;) {
    const codeFor = (count: number): string | undefined => CODE_OF.get(keyOf(words.slice(start, start + count)));
    let count = Math.min(MAX_NAME_WORDS, words.length - start);
    while (count > 1 && !codeFor(count)) count -= 1;
    const word = words[start] ?? "";
    const isPlainWord = words.length > 1 && ALSO_WORDS.includes(word.toLowerCase()) && word !== word.toUpperCase();
    const code = isPlainWord ? undefined : codeFor(count);
    if (code) codes.push(code);
    else if (!FILLERS.includes(word.toLowerCase())) return unknownCountry(words.slice(start).join(" "));
    start += count;
  }
  return codes;
}

/** Reads what people write, such as `US, CA`, `not in Germany` or `everywhere`, which is null. */
export function readCountries(typed: string): Countries | Invalid | null {
  const text = typed.trim().replaceAll(/[^\S\n]+/g, " ");
  if (text === "" || EVERYWHERE.test(text)) return null;
  const mode = EXCEPT.test(text) ? "except" : "only";
  const list = text.replace(mode === "except" ? EXCEPT : ONLY, "").trim();
  if (list !== text && text === text.toUpperCase() && list.startsWith("IN "))
    return new Invalid("“IN” could be India. Put a comma after it if it is, and otherwise leave it out.");
  const parts = allValid(
    list
      .replace(/^[Ii]n:? /, "")
      .split(/[,;|/\n]/)
      .map(codesIn),
  );
  if (parts instanceof Invalid) return parts;
  const codes = parts.flat();
  return codes.length > 0 ? countriesOf(mode, codes) : new Invalid("Name at least one country, or write “everywhere”.");
}
