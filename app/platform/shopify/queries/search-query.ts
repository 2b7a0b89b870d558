import { normalize } from "~/model/base/normalize";

function quoted(value: string): string {
  return /^\d+$/.test(value) ? value : `"${value.replaceAll(/["\\]/g, "\\$&")}"`;
}

/** By filter name, a value or a list of values of which any will do. */
export type Filters = Record<string, string | readonly string[]>;

/** Every value is quoted, so none can act as syntax. */
export function filterQuery(filters: Filters): string {
  const anyOf = (name: string, values: string | readonly string[]): string =>
    [values]
      .flat()
      .map((value) => `${name}:${quoted(value)}`)
      .join(" OR ");
  return Object.entries(filters)
    .map(([name, values]) => `(${anyOf(name, values)})`)
    .join(" AND ");
}

const MAX_WORDS = 10;

/** What a merchant typed, as prefix terms. Only letters and digits are kept, so none of it can act as syntax. */
export function startsWithWords(text: string): string | undefined {
  // Lowering the Turkish İ would leave a dot behind.
  const words = normalize(text, "NFKC")
    .replaceAll("İ", "i")
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu)
    ?.slice(0, MAX_WORDS);
  return words && `(${words.map((word) => `${word}*`).join(" ")})`;
}
