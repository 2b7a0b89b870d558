import type { HistoryEntry } from "@prisma/client";
import { dequal } from "dequal";
import { mapValues, own } from "~/model/base/json";
import { MAX_METAFIELDS_PER_WRITE } from "~/model/base/metafield";
import { matchedRows } from "~/model/content/codec/compare-content";
import { contentFrom } from "~/model/content/codec/decode";
import { reverseGlobal, type GlobalVersion, type IsUsed, type Reversal } from "~/model/content/reverse";
import { referenceToken } from "~/model/content/references/rewrite-references";
import {
  fieldsOf,
  findOwningGlobal,
  GLOBALS_NAMESPACE,
  namesOf,
  type GlobalDefinition,
} from "~/model/content/definitions/schema";
import { decodeGlobal, deletionsOf, schemaChanges, type ShopState } from "~/model/content/shop/shop-state";
import { hasStoredValue, reshapedNames } from "~/model/content/shop/check-against-stored";
import { db } from "~/platform/db/client.server";
import { asLastSeen, lineageOf, versionsOf } from "~/projections/history/lineage.server";
import { underNames } from "~/projections/history/versions";
import { nameToken } from "~/projections/usage/tokens";
import type { Proposal } from "~/store/commit.server";
import { definitionsForGlobal, deletableDefinitions } from "~/store/definitions.server";
import { exposures, LOSSES, publishing } from "~/store/review.server";
import { replacingChanges, withoutGlobals } from "./converted-changes.server";
import { leaving, type UndoStep } from "./undo-step";

function proposalFor(
  state: ShopState,
  current: GlobalDefinition | undefined,
  { definition, content }: Reversal,
  before?: GlobalVersion,
  takenOver: string[] = [],
): Proposal {
  const { globals } = state.schema;
  const reshaped = current ? (definition ? reshapedNames(current, definition) : namesOf(current)) : [];
  const writes = definition ? replacingChanges(state, reshaped, definition, content, { isUndo: true }) : [];
  const kept = takenOver.filter((name) => !definition || !namesOf(definition).includes(name));
  const deletions = deletionsOf(
    state,
    reshaped.filter((name) => !kept.includes(name)),
  ).filter((deletion) => !writes.some(({ key }) => key === deletion.key));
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
      before: current ? deletableDefinitions(state, current, kept) : [],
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

export async function globalStep(records: HistoryEntry[]): Promise<UndoStep> {
  const [first, last] = [records[0], records.at(-1)] as [HistoryEntry, HistoryEntry];
  const { name, names, isDeleted, privateSince } = await lineageOf(last);
  const [before, after] = [versionsOf(first).before, versionsOf(last).after].map(
    (version) => version && underNames(version, names),
  );
  // Version 0.1.0 didn't record it, so what it added with values may have been adopted.
  const takenOver = records
    .filter(({ kind }) => kind === "definition")
    .map((record) => versionsOf(record))
    .flatMap(
      (versions) =>
        versions.after?.takenOver ?? (versions.after && !versions.before ? namesOf(versions.after.definition) : []),
    )
    .map((old) => own(names, old) ?? old);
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
        typeof subject === "string" ? [nameToken(subject)] : subject.map((reference) => referenceToken(reference)),
      );
    const reversal = reverseGlobal(state, current, { before, after }, isUsed);
    // Writing it as it is would give an adopted section its row table.
    if (reversal.definition === current) return leaving(...reversal.leftAlone);
    const others = state.schema.globals.filter((global) => global !== current);
    if (reversal.definition && namesOf(reversal.definition).some((part) => findOwningGlobal(others, part)))
      return leaving(`${current.label}, since one of its fields' names is taken now`);
    const seen = before && { ...before, definition: asLastSeen(before.definition, privateSince) };
    return { ...proposalFor(state, current, reversal, seen, takenOver), leftAlone: reversal.leftAlone };
  };
}
