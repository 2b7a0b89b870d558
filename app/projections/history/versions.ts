import { dequal } from "dequal";
import { differencesBetween, shorten, type Difference, type Line } from "~/model/base/differences";
import { essenceOf, matchedRows } from "~/model/content/codec/compare-content";
import { contentFrom } from "~/model/content/codec/decode";
import { describeContent } from "~/model/content/values/describe-content";
import { describeDefinition, describeProperties } from "~/model/content/definitions/describe-definition";
import { referenceKey, type ReferenceLists } from "~/model/content/references/references";
import {
  aliasesOf,
  renameInContent,
  renameInGlobal,
  type Aliases,
  renameInReference,
} from "~/model/content/values/rename";
import type { GlobalVersion } from "~/model/content/reverse";
import { namesOf, type ReferenceField, type Schema, type Rule } from "~/model/content/definitions/schema";
import { decodeGlobal, storedGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { tablesOf, withoutPosition } from "~/model/content/values/tables";
import { fullKey, splitKey } from "~/model/base/metafield";
import { SCHEMA_METAFIELD } from "~/model/content/definitions/schema-format";
import { mapValues, own } from "~/model/base/json";
import { describeCriteria } from "~/model/content/rules/conditions";
import { rulesOf } from "~/model/content/rules/rules";
import { labelsByReference, labelIn } from "~/model/content/references/targets";

export type RecordKind =
  | "values"
  | "definition"
  | "references"
  | "reference-field"
  | "rule"
  | "schedule"
  | "translations"
  | "settings"
  | "job";

export interface ReferencesVersion {
  lists: ReferenceLists;
  /** By `referenceToken`, what its references were called. */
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
  notes?: string[];
  jobId?: string;
  jobKind?: string;
}

export interface NewRecord {
  kind: RecordKind;
  subject: string;
  summary: Summary;
  before?: GlobalVersion | ReferencesVersion | ReferenceField | RuleVersion | SettingsVersion | { edits: object[] };
  after?: NewRecord["before"];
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

/** Of the globals that may differ in the other state. */
function versionsIn(state: ShopState, other: ShopState): (GlobalVersion & { essence: unknown })[] {
  const isSame = (key: string): boolean => state.metafields.get(key)?.value === other.metafields.get(key)?.value;
  const changedNames = [...state.metafields.keys(), ...other.metafields.keys()]
    .filter((key) => !isSame(key))
    .map((key) => splitKey(key).key);
  const isRedefined = !isSame(fullKey(SCHEMA_METAFIELD));
  return state.schema.globals.flatMap((definition, position) => {
    if (!isRedefined && !namesOf(definition).some((name) => changedNames.includes(name))) return [];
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

/** Rows get their keys with their first save, which must not look as if they had been replaced. */
function withKeysOf(later: GlobalVersion, earlier: GlobalVersion): GlobalVersion {
  const content = mapValues(earlier.content, (rows, name) => matchedRows(own(later.content, name) ?? [], rows));
  return { ...earlier, content };
}

const verbFor = (before: unknown, after: unknown): string => (!before ? "added" : !after ? "deleted" : "changed");

function globalRecords(earlier: ShopState, later: ShopState): NewRecord[] {
  const aliases = aliasesOf(later.schema);
  const olds = new Map(
    versionsIn(earlier, later).map((version) => [underNames(version, aliases).definition.name, version]),
  );
  const news = new Map(versionsIn(later, earlier).map((version) => [version.definition.name, version]));
  return [...new Set([...olds.keys(), ...news.keys()])].flatMap((subject) => {
    const old = olds.get(subject);
    const next = news.get(subject);
    const [before, after] = [old, next].map(
      (version) => version && { definition: version.definition, content: version.content, position: version.position },
    );
    const label = (next ?? old)?.definition.label ?? subject;
    const renamed = before && underNames(before, aliases);
    const records: NewRecord[] = [];
    if (!dequal(before?.definition, after?.definition)) {
      const [from, to] =
        before && after
          ? [definitionLines(renamed).with(0, definitionLines(before)[0] as Line), definitionLines(after)]
          : [before, after].map((version) => [...definitionLines(version).slice(0, 1), ...contentLines(version)]);
      const known = renamed ? namesOf(renamed.definition) : [];
      const takenOver =
        after && namesOf(after.definition).filter((name) => !known.includes(name) && storedGlobal(earlier, name));
      records.push({
        kind: "definition",
        subject,
        before,
        after: after && { ...after, takenOver },
        summary: summarize(`${label}: definition ${verbFor(before, after)}`, from ?? [], to ?? []),
      });
    }
    if (renamed && after && !dequal(old?.essence, next?.essence) && !dequal(renamed.content, after.content))
      records.push({
        kind: "values",
        subject,
        before,
        after,
        summary: summarize(`${label}: values changed`, contentLines(withKeysOf(after, renamed)), contentLines(after)),
      });
    return records;
  });
}

function referenceFieldRecords(earlier: Schema, later: Schema): NewRecord[] {
  const bySubject = ({ referenceFields }: Schema): Map<string, ReferenceField> =>
    new Map(referenceFields.map((field) => [`${field.scope}/${referenceKey(field)}`, field]));
  const olds = bySubject(earlier);
  const news = bySubject(later);
  return [...new Set([...olds.keys(), ...news.keys()])].flatMap((subject): NewRecord[] => {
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

export interface RuleVersion {
  rule: Rule;
  position: number;
}

function ruleRecords(earlier: ShopState, later: ShopState): NewRecord[] {
  const versionsOf = ({ schema }: ShopState): Map<string, RuleVersion> =>
    new Map(rulesOf(schema).map((rule, position) => [rule.name, { rule, position }]));
  const olds = versionsOf(earlier);
  const news = versionsOf(later);
  const linesOf = (state: ShopState, rule: Rule | undefined): Line[] => {
    const labels = rule && labelsByReference(state);
    return rule
      ? [
          {
            id: "entries",
            label: "Gives",
            text: rule.entries.map((reference) => withoutPosition(labelIn(labels, reference))).join(", "),
          },
          { id: "conditions", label: "To", text: describeCriteria(rule) },
          { id: "enabled", label: "Switched", text: rule.enabled ? "On" : "Off" },
        ]
      : [];
  };
  const aliases = aliasesOf(later.schema);
  return [...new Set([...olds.keys(), ...news.keys()])].flatMap((name): NewRecord[] => {
    const before = olds.get(name);
    const after = news.get(name);
    // Following a rename is part of that rename.
    const renamed = before && {
      ...before.rule,
      entries: before.rule.entries.map((reference) => renameInReference(reference, aliases)),
    };
    if (dequal(renamed, after?.rule)) return [];
    const title = `Rule “${(after ?? before)?.rule.label ?? name}” ${verbFor(before, after)}`;
    const summary = summarize(title, linesOf(earlier, before?.rule), linesOf(later, after?.rule));
    return [{ kind: "rule", subject: `rule/${name}`, before, after, summary }];
  });
}

function settingsRecords(earlier: Schema, later: Schema): NewRecord[] {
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

export function recordsBetween(earlier: ShopState, later: ShopState): NewRecord[] {
  return [
    ...settingsRecords(earlier.schema, later.schema),
    ...globalRecords(earlier, later),
    ...referenceFieldRecords(earlier.schema, later.schema),
    ...ruleRecords(earlier, later),
  ];
}
