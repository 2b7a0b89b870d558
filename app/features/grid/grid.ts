// What the grid's page and its server code share.
import type { ReferenceField } from "~/model/content/definitions/schema";
import type { Table } from "~/model/content/values/tables";

/** In place of a scope, for the columns of a section's rows. */
export const SECTION = "section";

export interface GridColumn {
  /** Its scope, a colon and its key. */
  id: string;
  scope: string;
  label: string;
  /** The ids that it had before its field was renamed. */
  formerIds?: string[];
  /** Its heading in the list of columns. */
  group: string;
  /** Why it can't be edited. */
  lock?: string;
  /** Each customer sees their own value. */
  isInAccount?: boolean;
  /** It has one of these: the values that a cell holds, or the reference field. */
  table?: Table;
  reference?: ReferenceField;
}

/** What a sheet would hold, and what is shown in its place where that is markup or JSON. */
export interface GridCell {
  text: string;
  shown?: string;
  /** Says which rule or schedule it is from. */
  note?: string;
}

export interface GridRow {
  id: string;
  title: string;
  /** Tells it from others of the same title. */
  handle?: string;
  /** For a variant, its product's row. */
  parent?: string;
  /** By scope, whose cells it has. A product with only its default variant has that variant's too. */
  owners: Record<string, string>;
  /** One for each column that was asked for. Null where the row can have no value. */
  cells: (GridCell | null)[];
}

export interface GridRows {
  rows: GridRow[];
  next: string | null;
  /** On the first page, how many there are without variants, where that is known. */
  count?: number;
}

export interface SavedView {
  name: string;
  query: string;
}

export const columnId = (scope: string, key: string): string => `${scope}:${key}`;

export const MAX_CHECKED_CELLS = 500;

/** A variant's field may have the label of its product's. */
export function columnHeading({ scope, label, isInAccount }: GridColumn, all: GridColumn[]): string {
  if (isInAccount) return `In their account: ${label}`;
  return scope === "variant" && all.some((other) => other.scope !== scope) ? `Variant: ${label}` : label;
}
