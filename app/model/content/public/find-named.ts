// What the text in a block's setting means. The storefront script bundles this file.
import { resolveReferences, type PublicContent, type PublicDefinition, type Resolved } from "./resolve";

/** Eight digits that stand for a name. A translation tool rewrites the words in a setting, but leaves its digits. */
export function codeOf(name: string): string {
  let hash = 0;
  for (const letter of name) hash = (hash * 131 + letter.charCodeAt(0)) % 89_999_989;
  return `#${hash + 1e7}`;
}

/** What the app offers to copy into a block's setting. */
export function settingFor({ name, label }: Record<"name" | "label", string>): string {
  return `${label} ${codeOf(name)}`;
}

/** A setting's code if it has one, or else its text in lower case. The theme extension's Liquid does the same. */
export function lookupKey(text: string): string {
  const code = /#\s*([1-9]\d{7})[^#]*$/.exec(text)?.[1];
  return code ? `#${code}` : text.trim().toLowerCase();
}

/** All that a setting may call it. Where two share a spelling, the one that has it in an earlier list is meant. */
export function rankedSpellings(
  name: string,
  { label, originalLabel = label, formerNames = [], formerLabels = [] }: Omit<PublicDefinition, "type" | "repeatable">,
): string[][] {
  const names = [name, ...formerNames];
  return [[name], formerNames, names.map(codeOf), [originalLabel], [label], formerLabels].map((texts) =>
    texts.map(lookupKey),
  );
}

/** A field may have its section's name. */
function called(content: PublicContent, name: string): Resolved[] {
  return resolveReferences(content, [{ section: name }, { field: name }]).slice(0, 1);
}

/** Gives a function that finds the field or section that a setting names. */
export function namedFinder(content: PublicContent): (setting: string) => Resolved[] {
  const ranked = Object.entries(content.definitions).flatMap(([name, definition]) =>
    rankedSpellings(name, definition).flatMap((texts, rank) => texts.map((text) => [text, name, rank] as const)),
  );
  const names = new Map(
    ranked
      .sort((a, b) => a[2] - b[2])
      .map(([text, name]) => [text, name] as const)
      .reverse(),
  );
  return (setting) => called(content, names.get(lookupKey(setting)) ?? "");
}

/** What the app has put in the announcement bar, or on every page of one type. */
export function findPlaced(content: PublicContent, place: string): Resolved[] {
  return Object.entries(content.definitions).flatMap(([name, { shownOn }]) =>
    shownOn?.includes(place) ? called(content, name) : [],
  );
}
