import type { Json } from "~/model/base/json";

/** Puts `text` in place of a passage's characters from `start` up to `end`. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

/** Is given a passage, which is a run of text as people see it, such as a paragraph. Gives its edits, in their order. */
export type EditPassage = (passage: string) => Splice[];

/**
 * What a type's `passages.ts` exports. It shows `edit` each passage of a value, and gives the value with the edits made
 * and all else as it was. A type without one has no text to search.
 */
export type Passages<Value extends Json = Json> = (value: Value, edit: EditPassage) => Value;
