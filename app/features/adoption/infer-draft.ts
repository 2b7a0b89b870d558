import { own } from "~/model/base/json";
import { MAX_SECTION_FIELDS } from "~/model/content/definitions/schema";
import { labelFor, type DraftField, type DraftGroup, type DraftSection } from "./draft";
import type { Holdings } from "./holdings";
import { inferType } from "./infer-field";
import { areAligned, groupLists, stemOf } from "./infer-sections";
import { isBlank, isList, isRowTable, type Found } from "./values/tally";

export interface Inferred extends DraftGroup {
  /** By name, why something that was found isn't proposed. */
  reasons: Record<string, string>;
  /** By the name of a section that the settings don't list: the theme's loop that walks it, or null for a guess. */
  evidence: Record<string, string | null>;
}

/** Why a whole section can't be adopted. With only some of its fields, a reorder would part their rows. */
function obstacleFor(name: string, fields: DraftField[]): string | undefined {
  const count = fields.filter(({ section }) => section === name).length;
  if (count > MAX_SECTION_FIELDS)
    return `Its section has ${count} fields, and Shopify saves at most ${MAX_SECTION_FIELDS} together.`;
  if (fields.some((field) => field.name === name && field.section !== name))
    return `Its section has the same name as the field ${name}, which isn't in it.`;
  return undefined;
}

/** By field, the section that the settings or a row table give it. */
function listedSections(
  { found, settings, taken, scope }: Holdings,
  rowTables: Found[],
): { names: string[]; sectionOf: Map<string, string> } {
  const sectionNames = new Set(
    [...settings.fields.values().map(({ section }) => section), ...rowTables.map(({ name }) => name)].filter(
      (name) => name && (scope !== null || !taken.has(name)),
    ),
  );
  // Only a sticky section has a row table, so in any other a field may have the section's name.
  const isField = (name: string): boolean =>
    !taken.has(name) &&
    !isRowTable(found.get(name)) &&
    (settings.fields.has(name) || !sectionNames.has(name) || !isBlank(found.get(name)));
  const sectionOf = (name: string): string | undefined => {
    const [said, list] = [settings.fields.get(name)?.section, found.get(name)];
    if (said !== undefined) return sectionNames.has(said) ? said : undefined;
    if (sectionNames.has(name)) return settings.sections.has(name) && !isList(list) ? undefined : name;
    const aligned = rowTables.filter((table) => list && isList(list) && areAligned(table, list));
    return aligned.length === 1 ? aligned[0]?.name : undefined;
  };
  const names = [...new Set([...settings.fields.keys(), ...found.keys()])].filter(isField);
  const pairs = names.map((name) => [name, sectionOf(name) ?? ""] as const);
  return { names, sectionOf: new Map(pairs.filter(([, section]) => section)) };
}

/** A section may always have the name of one of its fields, since no other metafield can be under that. */
function nameForSection({ found, taken, settings }: Holdings, members: string[], used: Set<string>): string {
  const [first = ""] = members;
  const stem = stemOf(first);
  const isFree = !found.has(stem) && !taken.has(stem) && !settings.fields.has(stem) && !used.has(stem);
  return members.includes(stem) || (isFree && members.every((name) => stemOf(name) === stem)) ? stem : first;
}

/** The fields and sections that the settings, the values and the theme's loops suggest. Everything starts private. */
export function inferGroup(holdings: Holdings): Inferred {
  const { scope, found, settings, taken, walks } = holdings;
  const rowTables = [...found.values()].filter(isRowTable);
  const { names, sectionOf } = listedSections(holdings, rowTables);
  const evidence: Inferred["evidence"] = {};
  const unlisted = names.filter((name) => !settings.fields.has(name) && !sectionOf.has(name));
  for (const group of groupLists(
    unlisted.flatMap((name) => found.get(name) ?? []),
    walks,
  )) {
    const members = names.filter((name) => group.names.includes(name));
    const section = nameForSection(holdings, members, new Set(sectionOf.values()));
    for (const name of members) sectionOf.set(name, section);
    evidence[section] = group.loop ?? null;
  }

  const sections: DraftSection[] = [];
  for (const [listed, members] of Map.groupBy(sectionOf.keys(), (name) => sectionOf.get(name) ?? "")) {
    const sticky = isRowTable(found.get(listed));
    const lists = members.filter((name) => isList(found.get(name)));
    const repeatable = sticky || lists.length === members.filter((name) => found.has(name)).length;
    // Nothing points at an owner's section, so it can do without a name that is taken, or be left ungrouped.
    const isClashing = scope !== null && !members.includes(listed) && (taken.has(listed) || names.includes(listed));
    const name = isClashing ? (members[0] ?? listed) : listed;
    const isUngrouped = scope !== null && !repeatable && members.length > MAX_SECTION_FIELDS;
    for (const member of members)
      if (isUngrouped) sectionOf.delete(member);
      else sectionOf.set(member, name);
    const isEmpty = scope !== null && members.every((member) => !found.has(member));
    const label = settings.sections.get(listed)?.label || labelFor(listed);
    if (!isUngrouped) sections.push({ name, label, sticky, repeatable: repeatable && !isEmpty });
  }

  const fields = names.map((name): DraftField => {
    const setting = settings.fields.get(name);
    const section = sections.find((candidate) => candidate.name === sectionOf.get(name));
    const repeatable = section?.repeatable || isList(found.get(name));
    const choice = inferType(found.get(name), name, setting?.type ?? "", repeatable);
    return {
      ...(choice ?? { name, type: "text", repeatable }),
      label: setting?.label || labelFor(name),
      section: section?.name ?? null,
      isPublic: false,
      isIncluded: choice !== undefined,
    };
  });
  const reasons: Inferred["reasons"] = {};
  for (const { name, section, isIncluded } of fields) {
    const reason = isIncluded
      ? section && obstacleFor(section, fields)
      : "No type of field here can read what is stored.";
    if (reason) reasons[name] = reason;
  }
  for (const { name } of rowTables) {
    if (settings.fields.has(name)) reasons[name] = "It is listed as a field, but holds a section's row keys.";
    else if (!fields.some(({ section }) => section === name))
      reasons[name] = "It holds a section's row keys, but no field was found for that section.";
  }
  // A row table that has no field yet stays on offer, so that the merchant can give it some.
  const spare = rowTables.filter(({ name }) => !sections.some((section) => section.name === name));
  return {
    fields: fields.map((field) => ({ ...field, isIncluded: !own(reasons, field.name) })),
    sections: [
      ...sections,
      ...spare.map(({ name }) => ({ name, label: labelFor(name), sticky: true, repeatable: true })),
    ],
    reasons,
    evidence,
  };
}
