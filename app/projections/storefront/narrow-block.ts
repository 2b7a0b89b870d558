import { mapValues, own } from "~/model/base/json";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import type { PublicField } from "~/model/content/resource-fields/public-values";
import { codeOf, lookupKey, namedFinder, rankedSpellings } from "~/model/content/public/find-named";
import { findField, type PublicContent, type Resolved } from "~/model/content/public/resolve";
import type { Snapshot } from "./snapshot.server";

export interface Narrowing {
  /** By scope, the reference fields to read. */
  keys: Record<string, string[]>;
  /** Where only one global's content is wanted of them. */
  global?: string;
}

export function owningName(content: PublicContent, resolved: Resolved): string {
  return "field" in resolved ? (findField(content, resolved.field)?.section ?? resolved.field) : resolved.section;
}

/** Each translation of a label, with the name of what has it. A translation tool may have put one in a setting. */
function translatedLabels({ overlays = {} }: Snapshot): [text: string, name: string][] {
  return Object.values(overlays)
    .flatMap((byGlobal) => Object.entries(byGlobal))
    .flatMap(([global, { heading, labels }]) => [...(heading ? [[global, heading]] : []), ...Object.entries(labels)])
    .map(([name = "", label = ""]) => [lookupKey(label), name]);
}

/** All that a setting may call shared content. */
export function sharedSpellings(snapshot: Snapshot): string[] {
  const originals = Object.entries(snapshot.content.definitions).flatMap(([name, definition]) =>
    [definition, definition.field ?? []].flat().flatMap((each) => rankedSpellings(name, each).flat()),
  );
  return [...new Set([...originals, ...translatedLabels(snapshot).map(([text]) => text)])];
}

/** Gives a function that finds what a setting names, whichever language it is in. */
export function sharedFinder(snapshot: Snapshot): (setting: string) => Resolved[] {
  const find = namedFinder(snapshot.content);
  const translated = new Map(translatedLabels(snapshot));
  return (setting) => [...find(setting), ...find(translated.get(lookupKey(setting)) ?? setting)].slice(0, 1);
}

/** What a setting may call a reference field: what it is called now, and its former labels. */
export function spellingsOf(snapshot: Snapshot, scope: string, key: string): [now: string[], former: string[]] {
  const label = own(snapshot.referenceLabels, `${scope} ${key}`) ?? key;
  const former = own(snapshot.formerReferenceLabels, `${scope} ${key}`) ?? [];
  return [[key, key.slice(key.indexOf(".") + 1), codeOf(key), label].map(lookupKey), former.map(lookupKey)];
}

/** A block's setting names a reference field or else a global. Left empty, it means everything. */
export function narrowBlock(snapshot: Snapshot, setting: string): Narrowing {
  const { content, referenceKeys } = snapshot;
  const wanted = lookupKey(setting);
  if (wanted === "") return { keys: referenceKeys };
  const keysCalled = (rank: 0 | 1): Narrowing["keys"] =>
    mapValues(referenceKeys, (all, scope) =>
      all.filter((key) => spellingsOf(snapshot, scope, key)[rank].includes(wanted)),
    );
  const hasAny = (keys: Narrowing["keys"]): boolean => Object.values(keys).flat().length > 0;
  const [keys, former] = [keysCalled(0), keysCalled(1)];
  // A block that meant a reference field still does, although its section may have the label that it had.
  if (hasAny(keys) || hasAny(former)) return { keys: hasAny(keys) ? keys : former };
  const [named] = sharedFinder(snapshot)(wanted);
  return named ? { keys: referenceKeys, global: owningName(content, named) } : { keys };
}

/** The public fields that a page's block shows: its owner's, and then a product's variants'. */
export function blockFields({ resourceFields }: Snapshot, scope: string): PublicField[] {
  const scopes = ["product", "variant"].includes(scope) ? ["product", "variant"] : [scope];
  return scopes.flatMap((name) => own(resourceFields, name) ?? []);
}

/** What a setting may call a resource field. Where two share a spelling, the one that has it in an earlier list is meant. */
export function spellingsOfField(field: GlobalDefinition): string[][] {
  const { name, label, formerNames = [], formerLabels = [], translatedLabels: translations = {} } = field;
  const short = (key: string): string => key.slice(key.indexOf(".") + 1);
  const former = [...formerNames, ...formerNames.map(short), ...formerNames.map(codeOf), ...formerLabels];
  return [[name, codeOf(name)], [short(name)], [label], former, Object.values(translations)].map((texts) =>
    texts.map(lookupKey),
  );
}

/** By spelling, the key that it means. One that means a reference field or a global still does, so that no block changes. */
export function fieldSpellings(snapshot: Snapshot, scope: string): Map<string, string> {
  const ranked = blockFields(snapshot, scope).flatMap((field) =>
    spellingsOfField(field).flatMap((texts, rank) => texts.map((text) => ({ text, rank, key: field.name }))),
  );
  const references = Object.entries(snapshot.referenceKeys).flatMap(([other, keys]) =>
    keys.flatMap((key) => spellingsOf(snapshot, other, key).flat()),
  );
  const taken = new Set([...references, ...sharedSpellings(snapshot)]);
  const spellings = new Map<string, string>();
  for (const { text, key } of ranked.sort((a, b) => a.rank - b.rank))
    if (!taken.has(text) && !spellings.has(text)) spellings.set(text, key);
  return spellings;
}

/** Those of a scope's public fields that a block with this setting shows. */
export function narrowFields(snapshot: Snapshot, scope: string, setting: string): PublicField[] {
  const fields = own(snapshot.resourceFields, scope) ?? [];
  const wanted = lookupKey(setting);
  if (wanted === "") return fields;
  const key = fieldSpellings(snapshot, scope).get(wanted);
  return fields.filter(({ name }) => name === key);
}
