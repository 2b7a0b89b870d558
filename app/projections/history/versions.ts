import { dequal } from "dequal";
import { differencesBetween, shorten, type Difference, type Line } from "~/model/base/differences";
import { own } from "~/model/base/json";
import { essenceOf } from "~/model/content/compare-content";
import { contentFrom } from "~/model/content/decode";
import { describeContent } from "~/model/content/describe-content";
import { describeDefinition, describeProperties } from "~/model/content/describe-definition";
import { referenceKey, type ReferenceLists } from "~/model/content/references";
import { aliasesOf, renameInContent, renameInGlobal, type Aliases } from "~/model/content/rename";
import type { GlobalVersion } from "~/model/content/reverse";
import { namesOf, type ReferenceField, type Schema } from "~/model/content/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop-state";
import { tablesOf } from "~/model/content/tables";

export type EntryKind = "values" | "definition" | "references" | "reference-field" | "settings" | "job";

export interface ReferencesVersion {
  lists: ReferenceLists;
  /** By `entryToken`, what its entries were called. */
  labels: Record<string, string>;
}

export interface SettingsVersion {
  order: string[];
  syntax: Schema["syntax"];
}

export interface Summary {
  /** An owner's title is looked up when it is shown. */
  title: string;
  differences: Difference[];
  /** How many differences there are beyond those listed. */
  more: number;
  jobId?: string;
  jobKind?: string;
}

export interface NewEntry {
  kind: EntryKind;
  subject: string;
  summary: Summary;
  before?: GlobalVersion | ReferencesVersion | ReferenceField | SettingsVersion;
  after?: NewEntry["before"];
}

const MAX_DIFFERENCES = 30;

export function summarize(title: string, before: Line[], after: Line[]): Summary {
  const all = differencesBetween(before, after);
  const differences = all
    .slice(0, MAX_DIFFERENCES)
    .map((line) => ({ ...line, before: shorten(line.before), after: shorten(line.after) }));
  return { title, differences, more: all.length - differences.length };
}

/** An older version under the names that its fields and section have taken since. */
export function underNames(version: GlobalVersion, aliases: Aliases): GlobalVersion {
  const renames = namesOf(version.definition).flatMap((from) =>
    (own(aliases, from) ?? from) === from ? [] : [[from, aliases[from] ?? from] as const],
  );
  // By way of names that nothing can have, since two may have swapped theirs.
  const steps = [
    ...renames.map(([from]) => [from, ` ${from}`] as const),
    ...renames.map(([from, to]) => [` ${from}`, to] as const),
  ];
  return steps.reduce(
    (old, [from, to]) => ({
      ...old,
      definition: renameInGlobal(old.definition, from, to),
      content: renameInContent(old.content, from, to),
    }),
    version,
  );
}

function versionsIn(state: ShopState): (GlobalVersion & { essence: unknown })[] {
  return state.schema.globals.map((definition, position) => {
    const tables = decodeGlobal(state, definition);
    return { definition, position, content: contentFrom(tables), essence: essenceOf(tables) };
  });
}

export const definitionLines = (version?: GlobalVersion): Line[] =>
  version
    ? [
        { id: "names", label: "Name in the theme", text: namesOf(version.definition).join(", ") },
        ...describeDefinition(version.definition),
      ]
    : [];
export const contentLines = (version?: GlobalVersion): Line[] =>
  version ? describeContent(tablesOf(version.definition), version.content) : [];
const verbFor = (before: unknown, after: unknown): string => (!before ? "added" : !after ? "deleted" : "changed");

function globalEntries(earlier: ShopState, later: ShopState): NewEntry[] {
  const olds = new Map(
    versionsIn(earlier).map((version) => [underNames(version, aliasesOf(later.schema)).definition.name, version]),
  );
  const news = new Map(versionsIn(later).map((version) => [version.definition.name, version]));
  return [...new Set([...olds.keys(), ...news.keys()])].flatMap((subject) => {
    const old = olds.get(subject);
    const next = news.get(subject);
    const [before, after] = [old, next].map(
      (version) => version && { definition: version.definition, content: version.content, position: version.position },
    );
    const label = (next ?? old)?.definition.label ?? subject;
    const renamed = before && underNames(before, aliasesOf(later.schema));
    const entries: NewEntry[] = [];
    if (!dequal(before?.definition, after?.definition)) {
      const [from, to] =
        before && after
          ? [definitionLines(renamed).with(0, definitionLines(before)[0] as Line), definitionLines(after)]
          : [before, after].map((version) => [...definitionLines(version).slice(0, 1), ...contentLines(version)]);
      entries.push({
        kind: "definition",
        subject,
        before,
        after,
        summary: summarize(`${label}: definition ${verbFor(before, after)}`, from ?? [], to ?? []),
      });
    }
    if (renamed && after && !dequal(old?.essence, next?.essence) && !dequal(renamed.content, after.content))
      entries.push({
        kind: "values",
        subject,
        before,
        after,
        summary: summarize(`${label}: values changed`, contentLines(renamed), contentLines(after)),
      });
    return entries;
  });
}

function referenceFieldEntries(earlier: Schema, later: Schema): NewEntry[] {
  const bySubject = ({ referenceFields }: Schema): Map<string, ReferenceField> =>
    new Map(referenceFields.map((field) => [`${field.scope}/${referenceKey(field)}`, field]));
  const olds = bySubject(earlier);
  const news = bySubject(later);
  return [...new Set([...olds.keys(), ...news.keys()])].flatMap((subject): NewEntry[] => {
    const before = olds.get(subject);
    const after = news.get(subject);
    const title = `${(after ?? before)?.label ?? ""}: reference field ${verbFor(before, after)}`;
    return dequal(before, after)
      ? []
      : [
          {
            kind: "reference-field",
            subject,
            before,
            after,
            summary: summarize(title, describeProperties(before ?? {}), describeProperties(after ?? {})),
          },
        ];
  });
}

function settingsEntries(earlier: Schema, later: Schema): NewEntry[] {
  const versionOf = ({ globals, syntax }: Schema): SettingsVersion => ({
    order: globals.map(({ name }) => name),
    syntax,
  });
  const before = versionOf(earlier);
  const after = versionOf(later);
  const linesOf = ({ order, syntax }: SettingsVersion, other: SettingsVersion): Line[] => [
    { id: "order", label: "Order", text: order.filter((name) => other.order.includes(name)).join(", ") },
    { id: "syntax", label: "Theme syntax", text: syntax },
  ];
  const summary = summarize(
    before.syntax === after.syntax ? "Global content reordered" : "Theme syntax changed",
    linesOf(before, after),
    linesOf(after, before),
  );
  return summary.differences.length > 0 ? [{ kind: "settings", subject: "", before, after, summary }] : [];
}

export function entriesBetween(earlier: ShopState, later: ShopState): NewEntry[] {
  return [
    ...settingsEntries(earlier.schema, later.schema),
    ...globalEntries(earlier, later),
    ...referenceFieldEntries(earlier.schema, later.schema),
  ];
}
