import { MEGABYTE } from "./freshness.server";

const MAX_ANSWER_MB = 32;

export class AnswerTooLarge extends Error {
  constructor() {
    super(`This answer would be over ${MAX_ANSWER_MB} MB. Ask for fewer handles, or name what you need with only=.`);
  }
}

/** Adds up the length of an answer's JSON without making it. Rows that stand in it many times are measured once. */
export class AnswerSize {
  total = 0;
  readonly #known = new Map<object, number>();

  add(part: unknown): void {
    this.total += this.#measure(part);
    if (this.total > MAX_ANSWER_MB * MEGABYTE) throw new AnswerTooLarge();
  }

  #measure(value: unknown): number {
    if (typeof value === "string") return value.length + 3;
    if (typeof value !== "object" || value === null) return 5;
    let size = this.#known.get(value) ?? 0;
    if (size > 0) return size;
    size = 3;
    if (Array.isArray(value)) for (const item of value) size += this.#measure(item);
    else for (const [key, item] of Object.entries(value)) size += key.length + 3 + this.#measure(item);
    this.#known.set(value, size);
    return size;
  }
}
