import { own } from "~/model/json";
import { boolean } from "./boolean/type";
import { color } from "./color/type";
import type { FieldType } from "./contract";
import { date } from "./date/type";
import { decimal } from "./decimal/type";
import { integer } from "./integer/type";
import { multiline } from "./multiline/type";
import { selection } from "./selection/type";
import { text } from "./text/type";
import { url } from "./url/type";

/** Keys are stored in shops' schemas and name each type's folder, so they never change. */
export const FIELD_TYPES: Record<string, FieldType> = {
  text,
  multiline,
  integer,
  decimal,
  boolean,
  selection,
  url,
  color,
  date,
};

/** Nothing for a type that only a later version of the app knows. */
export function findFieldType(name: string): FieldType | undefined {
  return own(FIELD_TYPES, name);
}
