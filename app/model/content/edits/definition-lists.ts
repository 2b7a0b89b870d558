import { dequal } from "dequal";
import { isObject, own, type Json } from "~/model/base/json";
import { findById, idOf } from "../definitions/ids";
import { matchOf, partsOf, type FieldDefinition, type Schema } from "../definitions/schema";
import type { Schedule } from "../schedules/schedules";
import { intentOf } from "../values/content-edit";
import { renameInReference, type Aliases } from "../values/rename";
import type { Definition, DefinitionList, TargetIds } from "./edit";

/** All of a shop's definitions. */
export interface Definitions {
  schema: Schema;
  schedules: Schedule[];
}

const IN_SCHEMA = { global: "globals", referenceField: "referenceFields", rule: "rules" } as const;

/** Nothing for the fields of a section that is gone. */
export function listIn(
  { schema, schedules }: Definitions,
  { of, section = "" }: DefinitionList,
): Definition[] | undefined {
  if (of === "schedule") return schedules;
  if (of !== "field") return schema[IN_SCHEMA[of]] ?? [];
  const global = findById(schema.globals, section);
  return global?.kind === "section" ? global.fields : undefined;
}

export function withList(all: Definitions, { of, section }: DefinitionList, items: Definition[]): Definitions {
  const { schema } = all;
  if (of === "schedule") return { ...all, schedules: items as Schedule[] };
  if (of !== "field") return { ...all, schema: { ...schema, [IN_SCHEMA[of]]: items } };
  const globals = schema.globals.map((global) =>
    idOf(global) === section ? { ...global, fields: items as FieldDefinition[] } : global,
  );
  return { ...all, schema: { ...schema, globals } };
}

export type Properties = Record<string, unknown>;

/** Those that no edit sets. A section's fields have edits of their own. */
const UNEDITED = ["id", "fields", "previewKey", "isStarting", "formerLabels", "keptLayout"];

export function isSameProperty(key: string, a: unknown, b: unknown): boolean {
  const meaning = (value: unknown): unknown => (key === "edits" ? (value as Schedule["edits"]).map(intentOf) : value);
  const orNothing = (value: unknown): unknown => (Array.isArray(value) && value.length === 0 ? undefined : value);
  return dequal(orNothing(meaning(a)), orNothing(meaning(b)));
}

export function differingProperties(a: object, b: object): string[] {
  return Object.keys({ ...a, ...b }).filter(
    (key) => !UNEDITED.includes(key) && !isSameProperty(key, (a as Properties)[key], (b as Properties)[key]),
  );
}

/** Rules and reference fields point at globals by name. */
type Pointing = Definition & { entries?: Json[]; targets?: string[] };

export function withTargetsRenamed<Item extends Pointing>(item: Item, aliases: Aliases): Item {
  return {
    ...item,
    ...(item.entries && { entries: item.entries.map((reference) => renameInReference(reference, aliases)) }),
    ...(item.targets && { targets: item.targets.map((name) => own(aliases, name) ?? name) }),
  };
}

export function namesPointedAt({ entries = [], targets = [] }: Pick<Pointing, "entries" | "targets">): string[] {
  const named = entries.filter(isObject).flatMap((entry) => [entry.field, entry.section, matchOf(entry)?.field]);
  return [...targets, ...named.filter((name) => typeof name === "string")];
}

/** For all of the schema's names, former ones too, or only for `names`. */
export function targetIdsIn({ globals }: Pick<Schema, "globals">, names?: string[]): TargetIds {
  const ids = globals
    .flatMap(partsOf)
    .flatMap((part) => [part.name, ...(part.formerNames ?? [])].map((name) => [name, idOf(part)] as const));
  return Object.fromEntries(ids.filter(([name]) => names?.includes(name) ?? true));
}

/** In front of the name of something deleted, so that a namesake is never taken for it. */
export const DELETED = "#";

/** What those that had these ids are called now, where that is another name. */
export function namesNow({ globals }: Pick<Schema, "globals">, ids: TargetIds = {}): Aliases {
  const parts = globals.flatMap(partsOf);
  const names = new Map(parts.map((part) => [idOf(part), part.name]));
  const taken = new Set(parts.map(({ name }) => name));
  const now = Object.entries(ids).map(
    ([name, id]) => [name, names.get(id) ?? (taken.has(name) ? DELETED + name : name)] as const,
  );
  return Object.fromEntries(now.filter(([name, current]) => name !== current));
}

/** By its name in `before`, what each field and section is called in `after`, where that differs. */
export function renamesBetween(before: Pick<Schema, "globals">, after: Pick<Schema, "globals">): Aliases {
  const names = new Map(after.globals.flatMap(partsOf).map((part) => [idOf(part), part.name]));
  const renames = before.globals
    .flatMap(partsOf)
    .map((part) => [part.name, names.get(idOf(part)) ?? part.name] as const);
  return Object.fromEntries(renames.filter(([from, to]) => from !== to));
}
