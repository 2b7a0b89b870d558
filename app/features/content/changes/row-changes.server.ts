import type { Decision } from "~/model/base/interruptions";
import { mapValues, own } from "~/model/base/json";
import { isSticky, type GlobalDefinition } from "~/model/content/definitions/schema";
import { referenceToken, type Rewrite } from "~/model/content/references/rewrite-references";
import { rowLabel, rowTitle, type Content } from "~/model/content/values/tables";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { describeUsers, type UsageIndex } from "~/projections/usage/usage-queries.server";
import type { Choose } from "~/store/questions.server";
import { decisionsFor, destinationOf, LEAVE, type Orphans } from "./orphans.server";
import { pointedAt, shiftedTokens, stickyRewrites, withRowKeys, type RowMove } from "./row-moves";

// Past this many, deleted rows are asked about together.
const MAX_DECISIONS = 10;

export const STICKY_WARNING =
  "In a sticky section each gains its row's key, and new ones have no index. Theme code may read those properties, so check yours.";

export const POSITIONS: Decision = {
  id: "positions",
  label: "References by position",
  detail: STICKY_WARNING,
  options: [
    { value: "remap", label: "Update them to the new positions" },
    { value: "sticky", label: "Make the section sticky, so that this is never needed again" },
  ],
};

export const tokensOf = (moves: RowMove[]): string[] =>
  moves.flatMap(({ references }) => references.map((reference) => referenceToken(reference)));

function orphansOf(deleted: RowMove[], content: Content, index: UsageIndex): (Orphans & { moves: RowMove[] })[] {
  return [...Map.groupBy(deleted, ({ table }) => table)].flatMap(([table, moves]) => {
    const choices = (own(content, table.name) ?? []).map((row, position) => ({
      entry: { section: table.name, index: position },
      label: rowTitle(table, row) || rowLabel(table, row, position),
    }));
    const used = moves.filter((move) => index.isUsed(tokensOf([move])));
    const groups = used.length > MAX_DECISIONS ? [used] : used.map((move) => [move]);
    return groups.map((group) => ({
      id: `${table.name}/${group[0]?.from ?? ""}`,
      label: `Deleted: ${group.length > 1 ? `${group.length} rows of ${table.label}` : (group[0]?.label ?? "")}`,
      tokens: tokensOf(group),
      moves: group,
      mayStay: true,
      choices,
    }));
  });
}

export interface RowChange {
  global: GlobalDefinition;
  content: Content;
  moves: RowMove[];
}

/** What moving and deleting rows does to the references to them. */
export interface Consequences {
  /** Empty where no reference by position has to follow its row. */
  notes: string[];
  decisions: Decision[];
  /** How references must change. */
  decide: (choose: Choose) => { rewrites: Rewrite["entries"]; makesSticky: boolean };
}

export function deletedAmong(moves: RowMove[]): RowMove[] {
  return moves.filter(({ to }) => to === undefined);
}

/** The references that a change would break or misdirect. */
export function tokensAtRisk(moves: RowMove[]): string[] {
  return [...shiftedTokens(moves), ...tokensOf(deletedAmong(moves))];
}

export async function weighRowChange(
  admin: Admin,
  index: UsageIndex,
  { global, content, moves }: RowChange,
): Promise<Consequences> {
  const deleted = deletedAmong(moves);
  const shifted = shiftedTokens(moves);
  const orphans = orphansOf(deleted, content, index);
  const reach = index.isUsed(shifted) && (await describeUsers(admin, index, shifted));
  return {
    notes: reach
      ? [
          `References on ${reach} go by position, and their rows are moving. They will follow their rows. Liquid that reads their index catches up when the update ends.`,
        ]
      : [],
    decisions: await decisionsFor(admin, index, orphans),
    decide(choose) {
      const makesSticky = choose(POSITIONS.id) === "sticky";
      const value = isSticky(global) || makesSticky ? mapValues(content, withRowKeys) : content;
      const keyed = isSticky(global) || makesSticky ? own(value, global.name) : undefined;
      const rewrites = makesSticky ? stickyRewrites(moves, keyed) : {};
      for (const move of deleted) {
        const choice = choose(orphans.find((group) => group.moves.includes(move))?.id ?? "");
        const position = destinationOf(choice)?.index;
        for (const reference of choice === LEAVE.value ? [] : move.references)
          rewrites[referenceToken(reference)] =
            position === undefined
              ? null
              : pointedAt(reference, position, makesSticky || "key" in reference ? keyed : undefined);
      }
      return { rewrites, makesSticky };
    },
  };
}
