import { isObject, parseJson, type Json } from "~/model/base/json";

/**
 * "All rows but these". The remaining rows are stored singly, so that any Liquid can read them, and this says how to
 * list them again when rows come or move.
 */
export type AllBut = ({ section: string } | { field: string }) & {
  /** The ids of the rows that are left out. */
  keys: string[];
  /** A hash of the ids of all the rows, as they were when the list was written. */
  of: string;
  /** The name of the rule that gives the rows, if one does. */
  rule?: string;
};

function isAllBut(stored: Json): stored is AllBut {
  if (!isObject(stored) || typeof (stored.section ?? stored.field) !== "string") return false;
  return (
    typeof stored.of === "string" && Array.isArray(stored.keys) && stored.keys.every((key) => typeof key === "string")
  );
}

export function allButIn(value: string | undefined): AllBut[] {
  const content = value?.includes('"allBut"') && parseJson(value);
  return isObject(content) && Array.isArray(content.allBut) ? content.allBut.filter(isAllBut) : [];
}

/** The reference to all of its rows. */
export function wholeOf(given: { section: string } | { field: string }): { section: string } | { field: string } {
  return "field" in given ? { field: given.field } : { section: given.section };
}
