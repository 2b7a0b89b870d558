import type { HistoryEntry } from "@prisma/client";
import { dequal } from "dequal";
import { mapValues, own } from "~/model/base/json";
import { MAX_METAFIELDS_PER_WRITE, type MetafieldChange } from "~/model/base/metafield";
import { matchedRows } from "~/model/content/compare-content";
import { contentFrom } from "~/model/content/decode";
import { referenceFieldsIn, referenceKey } from "~/model/content/references";
import {
  reverseGlobal,
  reverseProperties,
  type GlobalVersion,
  type IsUsed,
  type Reversal,
} from "~/model/content/reverse";
import { entryToken } from "~/model/content/rewrite";
import {
  fieldsOf,
  findOwningGlobal,
  GLOBALS_NAMESPACE,
  isBlankSchema,
  namesOf,
  type GlobalDefinition,
  type ReferenceField,
} from "~/model/content/schema";
import { SCHEMA_METAFIELD } from "~/model/content/schema-format";
import { decodeGlobal, deletionsOf, schemaChanges, withChanges, type ShopState } from "~/model/content/shop-state";
import { hasStoredValue, reshapedNames } from "~/model/content/stored-fit";
import { db } from "~/platform/db/client.server";
import type { Admin } from "~/platform/shopify/admin-client.server";
import { asLastSeen, lineageOf, versionsOf } from "~/projections/history/lineage.server";
import { underNames, type EntryKind, type SettingsVersion, type RuleVersion } from "~/projections/history/versions";
import { nameToken } from "~/projections/usage/tokens";
import { isReferenceFieldFilled, UsageIndex } from "~/projections/usage/usage-queries.server";
import { commit, type Plan, type Proposal } from "~/store/commit.server";
import { definitionsForGlobal, definitionsForReferenceField } from "~/store/definitions.server";
import { effectsOf, LOSSES, publicFields, publishing, unapproved, type Effect } from "~/store/review.server";
import { replacingChanges, withoutGlobals } from "./converted-changes.server";
import { aliasesOf, renameInEntry } from "~/model/content/rename";
import { rulesOf, withRule } from "~/model/content/rules";
import { translationSteps } from "./undo-translations.server";

/** Takes back what one change did to one global, reference field or setting, in the shop as it is when it is called. */
export type UndoStep = (state: ShopState, index: UsageIndex) => Proposal & { leftAlone: string[] };

const leaving = (...leftAlone: string[]): ReturnType<UndoStep> => ({ changes: [], leftAlone });

/** Values that were private when they were last stored, and would come back into a field that is public now. */
export function exposures(then: GlobalDefinition, now: GlobalDefinition, changes?: MetafieldChange[]): Effect[] {
  const secret = fieldsOf(then).filter((field) => then.private || field.private);
  return publicFields({ globals: [now] })
    .filter(({ name }) => secret.some((field) => field.name === name))
    .filter(
      ({ name }) =>
        changes?.some(
          ({ namespace, key, value }) => namespace === GLOBALS_NAMESPACE && key === name && value !== null,
        ) ?? true,
    )
    .map(({ name, label }) => ({
      id: publishing(name),
      note: `${label} was private then or since, and is public now. Anyone will be able to read its old values.`,
    }));
}

function proposalFor(
  state: ShopState,
  current: GlobalDefinition | undefined,
  { definition, content }: Reversal,
  before?: GlobalVersion,
): Proposal {
  const { globals } = state.schema;
  const reshaped = current ? (definition ? reshapedNames(current, definition) : namesOf(current)) : [];
  const writes = definition ? replacingChanges(state, reshaped, definition, content, { isUndo: true }) : [];
  const deletions = deletionsOf(state, reshaped).filter((deletion) => !writes.some(({ key }) => key === deletion.key));
  const position = current ? globals.indexOf(current) : (before?.position ?? globals.length);
  const schema = {
    ...state.schema,
    globals: globals.toSpliced(position, current ? 1 : 0, ...(definition ? [definition] : [])),
  };
  const redefining = dequal(current, definition) ? [] : schemaChanges(state, schema);
  const values = writes.filter(({ namespace }) => namespace === GLOBALS_NAMESPACE);
  // Values that don't fit in one write with their definition go first. Until it follows, nothing serves them.
  if (!current && values.length + redefining.length > MAX_METAFIELDS_PER_WRITE) return { changes: writes };
  return {
    changes: [...redefining, ...writes, ...deletions],
    definitions: {
      before: current ? definitionsForGlobal(state, current) : [],
      after: definition ? definitionsForGlobal(withoutGlobals(state, reshaped), definition) : [],
    },
    asked: [LOSSES],
    alsoDoes: before && definition ? exposures(before.definition, definition, values) : [],
  };
}

/** Values that were kept in Shopify are taken over as they are. */
function recreate(state: ShopState, version: GlobalVersion): ReturnType<UndoStep> {
  const { definition, content } = version;
  const taken = namesOf(definition).find((name) => findOwningGlobal(state.schema.globals, name));
  if (taken) return leaving(`${definition.label}, since something else is called ${taken} now`);
  const stored = contentFrom(decodeGlobal(state, definition));
  const isKept = fieldsOf(definition).some(({ name }) => hasStoredValue(state, name));
  const proposal = proposalFor(
    state,
    undefined,
    {
      definition,
      content: isKept ? {} : mapValues(content, (rows, name) => matchedRows(own(stored, name) ?? [], rows)),
      leftAlone: [],
    },
    version,
  );
  return { ...proposal, asked: dequal(stored, content) ? [publishing("*")] : [], leftAlone: [] };
}

async function globalStep(entries: HistoryEntry[]): Promise<UndoStep> {
  const [first, last] = [entries[0], entries.at(-1)] as [HistoryEntry, HistoryEntry];
  const { name, names, isDeleted, privateSince } = await lineageOf(last);
  const [before, after] = [versionsOf(first).before, versionsOf(last).after].map(
    (version) => version && underNames(version, names),
  );
  // What an undo brought back may have its old references. Those alone don't keep it from going again.
  const later = {
    shop: last.shop,
    id: { gt: last.id },
    changeId: { not: last.changeId },
    kind: { in: ["references", "job"] },
  };
  const mayBeUsedSince = last.reverses === null || (await db.historyEntry.count({ where: later })) > 0;
  return (state, index) => {
    const current = isDeleted ? undefined : state.schema.globals.find((global) => global.name === name);
    if (!after) return before && !current ? recreate(state, before) : leaving();
    if (!current) return before ? leaving(`${after.definition.label}, which has been deleted`) : leaving();
    const isUsed: IsUsed = (subject) =>
      mayBeUsedSince &&
      index.isUsed(
        typeof subject === "string" ? [nameToken(subject)] : subject.map((reference) => entryToken(reference)),
      );
    const reversal = reverseGlobal(state, current, { before, after }, isUsed);
    const others = state.schema.globals.filter((global) => global !== current);
    if (reversal.definition && namesOf(reversal.definition).some((part) => findOwningGlobal(others, part)))
      return leaving(`${current.label}, since one of its fields' names is taken now`);
    const seen = before && { ...before, definition: asLastSeen(before.definition, privateSince) };
    return { ...proposalFor(state, current, reversal, seen), leftAlone: reversal.leftAlone };
  };
}

async function referenceFieldStep(entry: HistoryEntry): Promise<UndoStep> {
  const { before, after } = versionsOf<ReferenceField>(entry);
  const { scope, label, ...named } = (after ?? before) as ReferenceField;
  const key = referenceKey({ scope, label, ...named });
  const isFilled = !before && (await isReferenceFieldFilled(entry.shop, scope, key));
  return (state) => {
    const { referenceFields } = state.schema;
    const current = referenceFieldsIn(state.schema, scope).find((field) => referenceKey(field) === key);
    if (!current === !before && !(current && after)) return leaving();
    if ((!current && after) || isFilled) return leaving(`The reference field ${label}`);
    const leftAlone: string[] = [];
    const next = current && before && after ? reverseProperties(current, before, after, leftAlone) : before;
    const fields = referenceFields.toSpliced(
      current ? referenceFields.indexOf(current) : referenceFields.length,
      current ? 1 : 0,
      ...(next ? [next] : []),
    );
    const [was = [], becomes = []] = [current, next].map((field) =>
      field ? definitionsForReferenceField(state, field) : [],
    );
    const changes = dequal(current, next) ? [] : schemaChanges(state, { ...state.schema, referenceFields: fields });
    return { changes, definitions: { before: was, after: becomes }, leftAlone };
  };
}

function ruleStep(entry: HistoryEntry): UndoStep {
  const { before, after } = versionsOf<RuleVersion>(entry);
  const { name, label } = ((after ?? before) as RuleVersion).rule;
  return (state) => {
    const aliases = aliasesOf(state.schema);
    const [from, to] = [after, before].map(
      (version) =>
        version && { ...version.rule, entries: version.rule.entries.map((item) => renameInEntry(item, aliases)) },
    );
    const current = rulesOf(state.schema).find((rule) => rule.name === name);
    if (dequal(current, to)) return leaving();
    const leftAlone: string[] = [];
    if (!(current && from && to) && !dequal(current, from)) return leaving(`The rule “${label}”`);
    const next = current && from && to ? reverseProperties(current, to, from, leftAlone) : to;
    const changes = dequal(current, next)
      ? []
      : schemaChanges(state, withRule(state.schema, name, next, before?.position));
    return { changes, leftAlone: leftAlone.map(() => `The rule “${label}”`) };
  };
}

function settingsStep(entry: HistoryEntry): UndoStep {
  const { before, after } = versionsOf<SettingsVersion>(entry) as Record<"before" | "after", SettingsVersion>;
  return (state) => {
    const { schema } = state;
    const isKnown = ({ name }: GlobalDefinition): boolean => before.order.includes(name) && after.order.includes(name);
    const known = schema.globals.filter(isKnown);
    const inOrder = ({ order }: SettingsVersion): GlobalDefinition[] =>
      known.toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
    if (![before, after].some((version) => dequal(known, inOrder(version))))
      return leaving("The order of the global content");
    if (schema.syntax !== before.syntax && !isBlankSchema(schema)) return leaving("The theme syntax");
    const sorted = inOrder(before);
    const next = {
      ...schema,
      syntax: before.syntax,
      globals: schema.globals.map((global) => (isKnown(global) ? (sorted.shift() ?? global) : global)),
    };
    return { changes: dequal(next, schema) ? [] : schemaChanges(state, next), leftAlone: [] };
  };
}

/** The steps that take back a change's entries of these kinds. Each is safe to repeat. */
export async function undoSteps(shop: string, changeId: string, kinds: EntryKind[]): Promise<UndoStep[]> {
  const entries = await db.historyEntry.findMany({
    where: { shop, changeId, kind: { in: kinds } },
    orderBy: { id: "asc" },
  });
  const {
    settings = [],
    "reference-field": fields = [],
    rule: rules = [],
    definition = [],
    values = [],
    translations = [],
  } = Object.groupBy(entries, ({ kind }) => kind);
  const translating = await Promise.all(translations.toReversed().map(translationSteps));
  const steps = translating.map(([early]) => early);
  for (const group of Map.groupBy(
    [...definition, ...values].sort((a, b) => a.id - b.id),
    ({ subject }) => subject,
  ).values())
    steps.push(await globalStep(group));
  for (const entry of fields) steps.push(await referenceFieldStep(entry));
  return [
    ...steps,
    ...rules.toReversed().map(ruleStep),
    ...settings.map(settingsStep),
    ...translating.map(([, late]) => late),
  ];
}

export interface UndoPreview {
  after: ShopState;
  effects: Effect[];
  leftAlone: string[];
}

export function previewUndo(state: ShopState, index: UsageIndex, steps: UndoStep[]): UndoPreview {
  const preview: UndoPreview = { after: state, effects: [], leftAlone: [] };
  for (const step of steps) {
    const { changes, asked = [], alsoDoes = [], leftAlone } = step(preview.after, index);
    const after = changes.length > 0 ? withChanges(preview.after, changes) : preview.after;
    preview.effects.push(...unapproved([...effectsOf(preview.after, after), ...alsoDoes], asked));
    preview.leftAlone.push(...leftAlone);
    preview.after = after;
  }
  return preview;
}

/** Gives what it left alone. */
export async function commitUndo(admin: Admin, steps: UndoStep[]): Promise<string[]> {
  const index = await UsageIndex.load(admin.shop);
  const leftAlone: string[] = [];
  for (const step of steps) {
    let proposal: ReturnType<UndoStep> | undefined;
    const plan: Plan = (state) => (proposal = step(state, index));
    await commit(admin, plan);
    // It has no definitions where only its values fitted in the write.
    if (
      proposal?.changes.length &&
      !proposal.definitions &&
      !proposal.changes.some(({ namespace }) => namespace === SCHEMA_METAFIELD.namespace)
    )
      await commit(admin, plan);
    leftAlone.push(...(proposal?.leftAlone ?? []));
  }
  return leftAlone;
}

export function describeLeftAlone(labels: string[]): string[] {
  const distinct = [...new Set(labels)];
  const more = distinct.length > 10 ? `, and ${distinct.length - 10} more` : "";
  return distinct.length > 0
    ? [`Changed since, and so left as it is: ${distinct.slice(0, 10).join("; ")}${more}.`]
    : [];
}
