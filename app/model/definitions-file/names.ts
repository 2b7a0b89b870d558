// The names in a definitions file, and the former names that declare renames.
import type { DefinitionsFile, FiledDefinition, FiledField, Path } from "./format.ts";
import { SCOPE_NAMES } from "./vocabulary.ts";

/** A field or a section, with its names as the store has them. */
export interface NamedPart {
  part: FiledDefinition | FiledField;
  path: Path;
  name: string;
  formerNames: string[];
  /** It is a field that has its section's name, as is common in Accentuate. */
  isNamesake: boolean;
}

/** A section's fields go without its namespace in the file. */
export function namedParts(definition: FiledDefinition, path: Path): NamedPart[] {
  const prefix = definition.name.slice(0, definition.name.indexOf(".") + 1);
  const full = (name: string): string => (name.includes(".") ? name : prefix + name);
  const fields = definition.type === "section" ? definition.fields : [];
  return [definition, ...fields].map((part, index) => ({
    part,
    path: index === 0 ? path : [...path, "fields", index - 1],
    name: full(part.name),
    formerNames: (part.formerNames ?? []).map(full),
    isNamesake: index > 0 && full(part.name) === definition.name,
  }));
}

/** The parts among which a name must be unique: the globals', and then each scope's. */
function nameGroups({ globals = [], fields = {} }: DefinitionsFile): NamedPart[][] {
  return [
    globals.flatMap((global, index) => namedParts(global, ["globals", index])),
    ...SCOPE_NAMES.map((scope) =>
      (fields[scope] ?? []).flatMap((field, index) => namedParts(field, ["fields", scope, index])),
    ),
  ];
}

function repeated(items: { name: string; path: Path }[]): [Path, string][] {
  const seen = new Set<string>();
  return items
    .filter(({ name }) => seen.has(name) || !seen.add(name))
    .map(({ name, path }) => [[...path, "name"], `The name “${name}” is used twice.`]);
}

function unclearRenames(parts: NamedPart[]): [Path, string][] {
  const names = new Set(parts.map(({ name }) => name));
  const heirs = new Map<string, string>();
  return parts.flatMap(({ name, formerNames, path }) =>
    formerNames.flatMap((former, index): [Path, string][] => {
      const heir = heirs.get(former) ?? name;
      heirs.set(former, heir);
      const fault = names.has(former)
        ? `“${former}” is both a name and a former name. Push the rename to every store, then take it out of formerNames, and only then use it again.`
        : heir !== name && `“${former}” is a former name of ${heir} too.`;
      return fault ? [[[...path, "formerNames", index], fault]] : [];
    }),
  );
}

export function nameFaults(file: DefinitionsFile): [Path, string][] {
  const groups = nameGroups(file);
  const listed = (items: { name: string }[] = [], ...path: Path): { name: string; path: Path }[] =>
    items.map(({ name }, index) => ({ name, path: [...path, index] }));
  const referenceFields = [[], ...SCOPE_NAMES.map((s) => listed(file.referenceFields?.[s], "referenceFields", s))];
  return [
    ...groups.flatMap((parts, index) => [
      ...repeated([...parts.filter(({ isNamesake }) => !isNamesake), ...(referenceFields[index] ?? [])]),
      ...unclearRenames(parts),
    ]),
    ...repeated(listed(file.rules, "rules")),
  ];
}

/** A rename takes one edit of the file, since what points at the former name is read as pointing at the new one. */
export function followRenames(file: DefinitionsFile): void {
  const [shared, ofProducts] = nameGroups(file).map(
    (parts) => new Map(parts.flatMap(({ name, formerNames }) => formerNames.map((former) => [former, name]))),
  );
  const follow = <Key extends string>(
    holder: Partial<Record<Key, string>> | undefined,
    key: Key,
    names = shared,
  ): void => {
    const current = names?.get(holder?.[key] ?? "");
    if (holder && current) holder[key] = current;
  };
  for (const field of Object.values(file.fields ?? {}).flat()) follow(field, "fallback");
  for (const field of Object.values(file.referenceFields ?? {}).flat())
    field.targets = field.targets?.map((name) => shared?.get(name) ?? name);
  for (const { conditions = [], entries } of file.rules ?? []) {
    for (const condition of conditions) follow(condition, "key", ofProducts);
    for (const entry of entries) {
      follow(entry, "section");
      follow(entry, "field");
      follow(entry.match, "field");
    }
  }
}

/**
 * Gives `pulled` the former names of the file that it replaces, since another store may not have had those renames yet.
 * `dropped` are those that can't stay, because something else has that name now.
 */
export function withFormerNames(
  pulled: DefinitionsFile,
  earlier: DefinitionsFile,
): { file: DefinitionsFile; dropped: string[] } {
  const file = structuredClone(pulled);
  const [groups, earlierGroups] = [nameGroups(file), nameGroups(earlier)];
  const dropped: string[] = [];
  for (const [index, parts] of groups.entries()) {
    const olds = earlierGroups[index] ?? [];
    const owners = new Map(parts.flatMap(({ name, formerNames }) => [name, ...formerNames].map((own) => [own, name])));
    for (const { part, name, formerNames } of parts) {
      const old =
        olds.find((other) => formerNames.includes(other.name)) ??
        olds.find((other) => other.name === name) ??
        // This store is the one that is behind.
        olds.find((other) => other.formerNames.includes(name) && !owners.has(other.name));
      const all = [...new Set([...(old ? [...old.formerNames, old.name] : []), ...formerNames])];
      const kept = all.filter((former) => former !== name && (owners.get(former) ?? name) === name);
      dropped.push(...all.filter((former) => former !== name && !kept.includes(former)));
      part.formerNames = kept.map((former) => (part.name.includes(".") ? former : former.replace(/^.*\./, "")));
    }
  }
  return { file, dropped };
}
