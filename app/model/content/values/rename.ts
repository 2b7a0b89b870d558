import { isObject, own, type Json } from "~/model/base/json";
import { idOf } from "../definitions/ids";
import { partsOf, type FieldDefinition, type GlobalDefinition, type Schema } from "../definitions/schema";
import type { Content } from "./tables";

/** Current names by former name. */
export type Aliases = Record<string, string>;

export function aliasesOf({ globals }: Pick<Schema, "globals">): Aliases {
  return Object.fromEntries(
    globals.flatMap(partsOf).flatMap(({ name, formerNames = [] }) => formerNames.map((former) => [former, name])),
  );
}

type PartChange = <Part extends GlobalDefinition>(part: Part) => Part;

export function mapParts(global: GlobalDefinition, change: PartChange): GlobalDefinition {
  return change(global.kind === "section" ? { ...global, fields: global.fields.map<FieldDefinition>(change) } : global);
}

export function renameInGlobal(global: GlobalDefinition, from: string, to: string): GlobalDefinition {
  return mapParts(global, (part) =>
    part.name === from ? { ...part, id: idOf(part), name: to, formerNames: [...(part.formerNames ?? []), from] } : part,
  );
}

export function renameInContent(content: Content, from: string, to: string): Content {
  return renamedContent(content, (name) => (name === from ? to : name));
}

export function renamedContent(content: Content, rename: (name: string) => string): Content {
  const rekey = <Value>(record: Record<string, Value>): [string, Value][] =>
    Object.entries(record).map(([name, value]) => [rename(name), value]);
  return Object.fromEntries(
    rekey(content).map(([name, rows]) => [
      name,
      rows.map((row) => ({ ...row, values: Object.fromEntries(rekey(row.values)) })),
    ]),
  );
}

/** Only the name changes. */
export function renameInReference(reference: Json, aliases: Aliases): Json {
  if (!isObject(reference)) return reference;
  const names = ["field", "section"].flatMap((part) => {
    const name = typeof reference[part] === "string" && own(aliases, reference[part]);
    return name ? [[part, name] as const] : [];
  });
  const renamed = names.length > 0 ? { ...reference, ...Object.fromEntries(names) } : reference;
  // A rule's entry may name a column too.
  const match = reference.match && renameInReference(reference.match, aliases);
  return match === undefined || match === reference.match ? renamed : { ...renamed, match };
}

export function renameInSchema(schema: Schema, from: string, to: string): Schema {
  return {
    ...schema,
    globals: schema.globals.map((global) => renameInGlobal(global, from, to)),
    referenceFields: schema.referenceFields.map((field) => ({
      ...field,
      targets: field.targets.map((name) => (name === from ? to : name)),
    })),
    ...(schema.rules && {
      rules: schema.rules.map((rule) => ({
        ...rule,
        entries: rule.entries.map((reference) => renameInReference(reference, { [from]: to })),
      })),
    }),
  };
}

/** A name that is in use again must never lead to what had it before. */
export function withoutReusedNames<Given extends Pick<Schema, "globals">>(schema: Given): Given {
  const names = new Set(schema.globals.flatMap(partsOf).map(({ name }) => name));
  const forget: PartChange = (part) =>
    part.formerNames ? { ...part, formerNames: part.formerNames.filter((former) => !names.has(former)) } : part;
  const hasReused = (global: GlobalDefinition): boolean =>
    partsOf(global).some(({ formerNames = [] }) => formerNames.some((former) => names.has(former)));
  return {
    ...schema,
    globals: schema.globals.map((global) => (hasReused(global) ? mapParts(global, forget) : global)),
  };
}
