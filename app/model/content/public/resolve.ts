// The storefront script bundles this file, so it imports nothing large.
import { isObject, own, type Json } from "~/model/base/json";
import type { Display } from "../definitions/schema";

export interface PublicRow {
  /** Null in a section that isn't repeatable, or whose row table is missing. */
  key: string | null;
  index: number;
  values: Record<string, Json>;
}

export interface PublicDefinition extends Display {
  label: string;
  /** Where the label is translated. */
  originalLabel?: string;
  /** A field's type, or `section`. */
  type: string;
  repeatable: boolean;
  /** For a field inside a section, the section's name. */
  section?: string;
  formerNames?: string[];
  formerLabels?: string[];
  /** How many digits a decimal shows after its dot, at least. */
  decimals?: number;
  /** The lasting key of each item of a list, or of each row of a section where some have no `key`. */
  itemKeys?: string[];
  /** The layout where none was chosen, unless that is plain. */
  guess?: string;
  /** For a section, the field inside it that has the same name. */
  field?: PublicDefinition;
}

/** That of a resource field. A section has its fields, by their names without the namespace. */
export interface OwnDefinition extends PublicDefinition {
  fields?: Record<string, PublicDefinition>;
}

export interface PublicContent {
  fields: Record<string, Json>;
  sections: Record<string, PublicRow[]>;
  definitions: Record<string, PublicDefinition>;
}

/** A pin, such as `k3f9x2ab@1`, holds the key of the row that `index` meant, and that index. */
export type Reference =
  { field: string; index?: number; pin?: string } | { section: string; index?: number; pin?: string; key?: string };

export type Resolved =
  | { field: string; index?: number; value: Json }
  | { section: string; rows: PublicRow[] }
  | ({ section: string } & PublicRow);

/** Nothing for a reference of no known form. A key outranks an index, and a field outranks its section. */
export function parseReference(stored: unknown): Reference | undefined {
  if (!isObject(stored)) return undefined;
  const { field, section, key, index, pin } = stored;
  // Where someone else has changed the index since, that wins.
  const pinned = typeof pin === "string" && pin.endsWith(`@${index as number}`) && { pin };
  const position =
    typeof index === "number" && Number.isInteger(index) && index >= 0 ? { index, ...pinned } : undefined;
  const isWhole = index == null && key == null;
  if (field) return typeof field === "string" && (position ?? isWhole) ? { field, ...position } : undefined;
  if (typeof section !== "string") return undefined;
  if (typeof key === "string" || typeof key === "number") return { section, key: String(key) };
  return (position ?? isWhole) && key == null ? { section, ...position } : undefined;
}

export function findField(content: PublicContent | undefined, name: string): PublicDefinition | undefined {
  const definition = own(content?.definitions, name);
  return definition?.type === "section" ? definition.field : definition;
}

/** Whether a field has a value for each row of a repeatable section. */
export function isColumn(content: PublicContent | undefined, field: PublicDefinition | undefined): boolean | undefined {
  return own(content?.definitions, field?.section ?? "")?.repeatable;
}

function resolveField(content: PublicContent, field: string, index: number | undefined): Resolved | undefined {
  const definition = findField(content, field);
  if (!definition) return undefined;
  const rows = own(content.sections, definition.section ?? "");
  // Rows for other countries are missing, and leave empty places in a column.
  const cells: (Json | undefined)[] = [];
  for (const row of rows ?? []) cells[row.index] = own(row.values, field) ?? null;
  const column = rows && Array.from(cells, (cell) => cell ?? null);
  const hasRows = isColumn(content, definition);
  const value = (column ? (hasRows ? column : column[0]) : own(content.fields, field)) ?? null;
  if (index === undefined) return { field, value };
  const item =
    (hasRows || definition.repeatable) && Array.isArray(value) ? (hasRows ? cells : value)[index] : undefined;
  return item === undefined ? undefined : { field, index, value: item };
}

function currentName({ definitions }: PublicContent, name: string): string {
  if (own(definitions, name)) return name;
  return Object.keys(definitions).find((other) => definitions[other]?.formerNames?.includes(name)) ?? name;
}

export function pinnedKey({ pin }: Reference): string | undefined {
  return pin?.slice(0, pin.lastIndexOf("@"));
}

/** What a reference points at now, or nothing where that is gone. */
export function resolveReference(content: PublicContent, stored: unknown): Resolved | undefined {
  const reference = parseReference(stored);
  if (!reference) return undefined;
  const name = currentName(content, "field" in reference ? reference.field : reference.section);
  const definition = own(content.definitions, name);
  const table = definition?.repeatable ? name : (definition?.section ?? name);
  const pinned = pinnedKey(reference);
  const index =
    pinned === undefined
      ? reference.index
      : (own(content.definitions, table)?.itemKeys?.indexOf(pinned) ??
        own(content.sections, table)?.find((row) => row.key === pinned)?.index ??
        -1);
  if ("field" in reference) return resolveField(content, name, index);
  const { key } = reference;
  const section = name;
  const rows = own(content.sections, section);
  if (key === undefined && index === undefined) return rows && { section, rows };
  const row = rows?.find((candidate) => (key === undefined ? candidate.index === index : candidate.key === key));
  return row && { section, ...row };
}

export function resolveReferences(content: PublicContent, references: unknown[]): Resolved[] {
  return references.flatMap((reference) => resolveReference(content, reference) ?? []);
}
