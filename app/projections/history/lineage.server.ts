import type { HistoryEntry, Prisma } from "@prisma/client";
import { mapValues, own } from "~/model/base/json";
import { aliasesOf, type Aliases } from "~/model/content/values/rename";
import type { GlobalVersion } from "~/model/content/reverse";
import {
  namesOf,
  privateFields,
  type FieldDefinition,
  type GlobalDefinition,
} from "~/model/content/definitions/schema";
import { db } from "~/platform/db/client.server";

// Names are taken again after a rename or a deletion, so only the history can tell which global an old record is about.

export function versionsOf<Version = GlobalVersion>(
  record: Pick<HistoryEntry, "before" | "after">,
): { before?: Version; after?: Version } {
  const parse = (text: string | null): Version | undefined =>
    text === null ? undefined : (JSON.parse(text) as Version);
  return { before: parse(record.before), after: parse(record.after) };
}

/** The names that a change of definition gave up, each with the one that took its place. */
export function renamesIn({ before, after }: { before?: GlobalVersion; after?: GlobalVersion }): Aliases {
  if (!before || !after) return {};
  const aliases = Object.entries(aliasesOf({ globals: [after.definition] }));
  return Object.fromEntries(aliases.filter(([former]) => namesOf(before.definition).includes(former)));
}

export interface Lineage {
  /** What each of the record's names has become. A field that was removed has a name that nothing can have. */
  names: Aliases;
  /** The global's name now, or when it was deleted. */
  name: string;
  isDeleted: boolean;
  /** The fields that have been private at some time since, by their names now. */
  privateSince: string[];
}

export const REMOVED = "#";

/** Follows the global of a record through everything that has happened to it since. */
export async function lineageOf(record: HistoryEntry): Promise<Lineage> {
  const { before, after } = versionsOf(record);
  const first = after ?? before;
  let names: Aliases = Object.fromEntries((first ? namesOf(first.definition) : []).map((name) => [name, name]));
  const lineage = { name: record.subject, isDeleted: !after, privateSince: [] as string[] };
  const changeIds = new Set([record.changeId]);
  const where = { shop: record.shop, kind: "definition", id: { gt: record.id } };
  for (const later of await db.historyEntry.findMany({ where, orderBy: { id: "asc" } })) {
    const versions = versionsOf(later);
    const isOwn = lineage.isDeleted
      ? !versions.before && later.subject === lineage.name && later.reverses !== null && (await isAbout(later.reverses))
      : versions.before?.definition.name === lineage.name;
    if (!isOwn) continue;
    changeIds.add(later.changeId);
    Object.assign(lineage, { name: later.subject, isDeleted: !versions.after });
    if (!versions.after) continue;
    const renames = renamesIn(versions);
    const { definition } = versions.after;
    const hidden = privateFields(definition);
    lineage.privateSince = [
      ...lineage.privateSince.map((name) => own(renames, name) ?? name),
      ...hidden.map(({ name }) => name),
    ];
    const present = namesOf(versions.after.definition);
    names = mapValues(names, (held) => {
      const name = own(renames, held) ?? (later.reverses ? held.replace(REMOVED, "") : held);
      return present.includes(name) ? name : REMOVED + name.replace(REMOVED, "");
    });
  }
  const renamed = Object.entries(renamesIn({ before, after })).map(
    ([from, to]) => [from, own(names, to) ?? to] as const,
  );
  return { ...lineage, names: { ...names, ...Object.fromEntries(renamed) } };

  /** Whether a change that brought a global back was of this one, and not of a namesake that came after it. */
  async function isAbout(changeId: string): Promise<boolean> {
    if (changeIds.has(changeId)) return true;
    const source = await db.historyEntry.findFirst({ where: { shop: record.shop, changeId }, select: { id: true } });
    const made = { shop: record.shop, kind: "definition", subject: lineage.name, before: null, reverses: null };
    const [low = 0, high = 0] = [record.id, source?.id ?? 0].sort((a, b) => a - b);
    return (await db.historyEntry.count({ where: { ...made, id: { gt: low, lte: high } } })) === 0;
  }
}

/** An old value may have been seen as private after it was recorded, so its field counts as private if it has been since. */
export function asLastSeen(definition: GlobalDefinition, privateSince: string[]): GlobalDefinition {
  const mark = (field: FieldDefinition): FieldDefinition =>
    privateSince.includes(field.name) ? { ...field, private: true } : field;
  return definition.kind === "field" ? mark(definition) : { ...definition, fields: definition.fields.map(mark) };
}

/** What each name has been renamed to since a change. Unlike former names, this outlasts a namesake. */
export async function renamesSince(shop: string, changeId: string): Promise<Aliases> {
  const last = await db.historyEntry.findFirst({
    where: { shop, changeId },
    orderBy: { id: "desc" },
    select: { id: true },
  });
  const where = { shop, kind: "definition", id: { gt: last?.id }, after: { contains: "formerNames" } };
  let aliases: Aliases = {};
  for (const record of last ? await db.historyEntry.findMany({ where, orderBy: { id: "asc" } }) : []) {
    const renames = renamesIn(versionsOf(record));
    aliases = { ...renames, ...mapValues(aliases, (name) => own(renames, name) ?? name) };
  }
  return aliases;
}

/** Selects the records of the global with this name now: under its former names, and none of an earlier namesake. */
export async function recordsOfGlobal(
  shop: string,
  { name: current }: GlobalDefinition,
): Promise<Prisma.HistoryEntryWhereInput[]> {
  const spans: Prisma.HistoryEntryWhereInput[] = [];
  let name = current;
  let end: number | undefined;
  for (let below = end; ;) {
    const where = { shop, kind: "definition", subject: name, id: { lt: below } };
    const record = await db.historyEntry.findFirst({ where, orderBy: { id: "desc" } });
    const former = record && versionsOf(record).before?.definition.name;
    below = record?.id;
    if (record && (former === name || (!former && record.reverses))) continue;
    spans.push({ subject: name, id: { gte: record?.id, lt: end } });
    if (!former) return spans;
    name = former;
    end = below;
  }
}
