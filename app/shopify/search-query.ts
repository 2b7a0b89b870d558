export function quoted(value: string): string {
  return `"${value.replaceAll(/["\\]/g, "\\$&")}"`;
}

export function anyOf(filter: string, values: readonly string[]): string {
  return `(${values.map((value) => `${filter}:${quoted(value)}`).join(" OR ")})`;
}

const MAX_WORDS = 10;

/** What a merchant typed, as prefix terms. Only letters and digits are kept, so none of it can act as syntax. */
export function startsWithWords(text: string): string | undefined {
  const words = text
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu)
    ?.slice(0, MAX_WORDS);
  return words && `(${words.map((word) => `${word}*`).join(" ")})`;
}
