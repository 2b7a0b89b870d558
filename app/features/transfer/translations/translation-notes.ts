import { countOf } from "~/model/base/count-of";
import { shorten } from "~/model/base/differences";
import type { Json } from "~/model/base/json";
import type { TranslatableText } from "~/model/content/translations/translatable-texts";
import type { Grid } from "~/model/field-types/table/type";

const MAX_NAMED_ROWS = 5;

function shapeOf({ header, rows }: Grid): string {
  return `${countOf(header.length, "column")} and ${countOf(rows.length + 1, "row")}`;
}

/** A translated table of another shape has usually lost its separators on the way. */
export function shapeNote(where: string, { field, original }: TranslatableText, value: Json): string | undefined {
  if (field.type !== "table" || value === null || !Array.isArray((original as Partial<Grid> | null)?.header))
    return undefined;
  const [had = "", has = ""] = [original, value].map((grid) => shapeOf(grid as Grid));
  return had === has
    ? undefined
    : `${where}: the translation has ${has}, and the original ${had}. Write each row on a line, with | between its cells.`;
}

/** For the rows that bring no new translation, but another original than the store's. */
export function wrongColumnNote(rows: { number: number; original: string }[]): string | undefined {
  const [first] = rows;
  if (!first) return undefined;
  const numbers = rows.slice(0, MAX_NAMED_ROWS).map(({ number }) => number);
  const more = rows.length > numbers.length ? ` and ${(rows.length - numbers.length).toLocaleString("en")} more` : "";
  return `In ${rows.length > 1 ? "rows" : "row"} ${numbers.join(", ")}${more}, the column Original differs from the store's text: “${shorten(first.original, 60)}”. If that is the translation, it is in the wrong column. Move it to Translation, since Original is never imported.`;
}

export function scheduledNote({ label }: { label: string }): string {
  return `Its original is from the schedule “${label}”. This translation shows until that ends.`;
}
