import { tokensAtRisk, weighRowChange, type Consequences } from "~/features/content/changes/row-changes.server";
import { rowMoves } from "~/features/content/changes/row-moves";
import { valuesFrom } from "~/features/content/values.server";
import type { Question } from "~/model/base/interruptions";
import { mapValues, own } from "~/model/base/json";
import type { ImportError } from "~/model/base/transfer";
import { isAlreadyStored } from "~/model/content/codec/compare-content";
import { lastingKeysFor } from "~/model/content/codec/encode";
import { mergeEdit } from "~/model/content/merge-edit";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { reshapedNames } from "~/model/content/shop/check-against-stored";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import type { UsageIndex } from "~/projections/usage/usage-queries.server";
import { requireAnswer, type Choose, type GivenAnswer } from "~/store/questions.server";
import {
  conflictOver,
  type ContentEdit,
  type ContentPlan,
  type Save,
  type Settlement,
} from "../planning/content-plan.server";
import { withSchemaEdit } from "./schema-edit";

/** Answers for the rows in use that an import deletes, or throws. It isn't asked where there are none. */
export type Decide = (change: unknown, question: Omit<Question, "id">) => Choose;

export function asAnswered(answer: GivenAnswer): Decide {
  return (change, question) => requireAnswer(change, question, answer);
}

function mergeInto(state: ShopState, edit: ContentEdit, conflicts: ImportError[]): ContentEdit | undefined {
  const global = state.schema.globals.find(({ name }) => name === edit.global.name);
  if (global?.kind !== edit.global.kind || reshapedNames(edit.global, global).length > 0) {
    conflicts.push(conflictOver(`The definition of ${edit.global.label}`));
    return undefined;
  }
  const merged: ContentEdit = { global, before: {}, after: {}, storedUnder: edit.storedUnder ?? edit.global };
  for (const current of decodeGlobal(state, global)) {
    const { name } = current.table;
    const before = own(edit.before, name);
    const after = own(edit.after, name);
    if (!before || !after) continue;
    const { rows, conflicts: left } = mergeEdit(current, before, after);
    conflicts.push(...left.map(({ subject, column }) => conflictOver(subject, column)));
    if (!isAlreadyStored(current, rows)) [merged.before[name], merged.after[name]] = [current.rows, rows];
  }
  return Object.keys(merged.after).length > 0 ? merged : undefined;
}

/** Holds a plan against the shop as it is now, and works out what must happen to references to rows that move or go. */
export async function settleContent(
  admin: Admin,
  stored: ShopState,
  plan: ContentPlan,
  { loadIndex, decide }: { loadIndex: () => Promise<UsageIndex>; decide: Decide },
): Promise<Settlement> {
  const { state, conflicts } = withSchemaEdit(stored, plan.schema);
  const weighed: { edit: ContentEdit; version: string; consequences?: Consequences }[] = [];
  let index: UsageIndex | undefined;
  for (const edit of plan.edits.flatMap((planned) => mergeInto(state, planned, conflicts) ?? [])) {
    const tables = decodeGlobal(state, edit.global);
    const change = { global: edit.global, content: edit.after, moves: rowMoves(tables, edit.after) };
    const consequences =
      tokensAtRisk(change.moves).length > 0
        ? await weighRowChange(admin, (index ??= (await loadIndex()).withRules(state.schema)), change)
        : undefined;
    weighed.push({ edit, version: valuesFrom(tables).version, consequences });
  }
  const question = {
    title: "Delete rows that are in use?",
    notes: weighed.flatMap(({ consequences }) => consequences?.notes ?? []),
    decisions: weighed.flatMap(({ consequences }) => consequences?.decisions ?? []),
    confirmLabel: "Delete and update",
    isDestructive: true,
  };
  const choose =
    question.decisions.length > 0
      ? decide(
          weighed.map(({ edit }) => edit.after),
          question,
        )
      : () => undefined;
  const saves = weighed.map(({ edit, version, consequences }): Save => {
    const { value = edit.after, rewrites = {} } = consequences?.decide(choose) ?? {};
    // An undo tells the rows that this adds by the keys that they get.
    const after = mapValues(edit.after, (rows, name) => {
      const decoded = decodeGlobal(state, edit.global).find(({ table }) => table.name === name && table.repeatable);
      const keys = decoded ? lastingKeysFor(decoded, rows) : [];
      return rows.map((row, index) =>
        decoded && (row.keyless ?? !decoded.table.hasRowKeys) ? { ...row, keyless: true, itemKey: keys[index] } : row,
      );
    });
    return {
      ...edit,
      after,
      version,
      value,
      rewrites,
      movesRows: index?.isUsed(tokensAtRisk(rowMoves(decodeGlobal(state, edit.global), edit.after))),
    };
  });
  return { saves, conflicts };
}
