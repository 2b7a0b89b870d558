import type { z } from "zod";
import { saveValues, saveValuesShape, type Values } from "~/globals/values.server";
import { decodeGlobal } from "~/model/decode";
import type { Decision } from "~/model/interruptions";
import { mapValues, own } from "~/model/json";
import { entryToken } from "~/model/rewrite";
import type { GlobalDefinition } from "~/model/schema";
import type { ShopState } from "~/model/shop-state";
import { rowLabel, type Content } from "~/model/tables";
import type { Admin } from "~/shopify/gateway.server";
import { requireCurrentIndex } from "~/usage/index-status.server";
import { UsageIndex } from "~/usage/usage-queries.server";
import { versioned } from "~/version.server";
import { deferChange } from "./change-job.server";
import { decisionsFor, destinationOf, LEAVE, type Orphans } from "./orphans.server";
import { answerShape, requireAnswer, spellReach } from "./questions.server";
import { pointedAt, positionRewrites, rowMoves, withRowKeys, type RowMove } from "./row-moves";

export const changeValuesShape = saveValuesShape.extend({ answer: answerShape });
type Input = z.infer<typeof changeValuesShape>;

// Past this many, deleted rows are asked about together.
const MAX_DECISIONS = 10;

const POSITIONS: Decision = {
  id: "positions",
  label: "References by position",
  options: [
    { value: "remap", label: "Update them to the new positions" },
    { value: "sticky", label: "Make the section sticky, so that this is never needed again" },
  ],
};

const tokensOf = (moves: RowMove[]): string[] =>
  moves.flatMap(({ references }) => references.map((reference) => entryToken(reference)));

function orphansOf(deleted: RowMove[], content: Content, index: UsageIndex): (Orphans & { moves: RowMove[] })[] {
  return [...Map.groupBy(deleted, ({ table }) => table)].flatMap(([table, moves]) => {
    const choices = (own(content, table.name) ?? []).map((row, position) => ({
      entry: { section: table.name, index: position },
      label: rowLabel(table, row, position),
    }));
    const used = moves.filter((move) => index.isUsed(tokensOf([move])));
    const groups = used.length > MAX_DECISIONS ? [used] : used.map((move) => [move]);
    return groups.map((group) => ({
      id: `${table.name}/${group[0]?.from ?? ""}`,
      label: `Deleted: ${group.length > 1 ? `${group.length} rows of ${table.label}` : (group[0]?.label ?? "")}`,
      tokens: tokensOf(group),
      moves: group,
      mayStay: group.every(({ references }) =>
        references.every((reference) => "key" in reference || !index.isUsed([entryToken(reference)])),
      ),
      choices,
    }));
  });
}

async function guardReferences(
  admin: Admin,
  state: ShopState,
  global: GlobalDefinition,
  { answer, ...input }: Input,
): Promise<void> {
  const moves = rowMoves(decodeGlobal(state, global), input.value);
  const deleted = moves.filter(({ to }) => to === undefined);
  const shifted = Object.keys(positionRewrites(moves));
  if (deleted.length + shifted.length === 0) return;
  const isSticky = global.kind === "section" && global.repeatable && global.sticky;
  // The app picks a sticky section's rows by key, so reordering one needn't wait for a new scan.
  await requireCurrentIndex(admin, state, { trustsLastScan: isSticky && deleted.length === 0 });
  const index = await UsageIndex.load(admin.shop);
  if (!index.isUsed([...shifted, ...tokensOf(deleted)])) return;

  const orphans = orphansOf(deleted, input.value, index);
  const isShifting = index.isUsed(shifted);
  const mayStick = isShifting && global.kind === "section" && global.repeatable && !global.sticky;
  const question = {
    title: `Save ${global.label} and update its references?`,
    notes: isShifting
      ? [
          `References on ${await spellReach(admin, index, shifted)} go by position, and their rows are moving. They will follow their rows.`,
        ]
      : [],
    decisions: [...(await decisionsFor(admin, index, orphans)), ...(mayStick ? [POSITIONS] : [])],
    confirmLabel: "Save and update",
  };
  const choose = requireAnswer(input, question, answer);
  const makesSticky = global.kind === "section" && choose(POSITIONS.id) === "sticky";
  const value = isSticky || makesSticky ? mapValues(input.value, withRowKeys) : input.value;
  const keyed = isSticky || makesSticky ? own(value, global.name) : undefined;

  const entries = positionRewrites(moves, keyed);
  for (const move of deleted) {
    const choice = choose(orphans.find((group) => group.moves.includes(move))?.id ?? "");
    const position = destinationOf(choice)?.index;
    for (const reference of move.references.filter((candidate) => choice !== LEAVE.value || !("key" in candidate)))
      entries[entryToken(reference)] = position === undefined ? null : pointedAt(reference, position, keyed);
  }
  await deferChange(admin, `Save ${global.label} and update its references`, {
    values: { ...input, value },
    ...(makesSticky && { definition: { ...versioned(global), value: { ...global, sticky: true } } }),
    rewrite: { entries, names: {} },
  });
}

/** Saves values. Where rows that are in use move or go, it asks first, and a job updates the references. */
export function changeValues(admin: Admin, input: Input): Promise<Values> {
  return saveValues(admin, input, (state, global) => guardReferences(admin, state, global, input));
}
