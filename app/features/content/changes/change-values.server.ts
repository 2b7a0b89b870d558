import type { z } from "zod";
import { answerShape } from "~/model/base/answer-shape";
import { versioned } from "~/model/base/version.server";
import { hasRowTable, isSticky, type GlobalDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { requireCurrentIndex } from "~/projections/usage/index-status.server";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import { requireAnswer } from "~/store/questions.server";
import { saveValues, saveValuesShape, type Values } from "../values.server";
import { deferChange } from "./change-job.server";
import { deletedAmong, POSITIONS, tokensAtRisk, weighRowChange } from "./row-changes.server";
import { rowMoves } from "./row-moves";

export const changeValuesShape = saveValuesShape.extend({ answer: answerShape });
type Input = z.infer<typeof changeValuesShape>;

async function guardReferences(
  admin: Admin,
  state: ShopState,
  global: GlobalDefinition,
  { answer, ...input }: Input,
): Promise<void> {
  const moves = rowMoves(decodeGlobal(state, global), input.value);
  const tokens = tokensAtRisk(moves);
  if (tokens.length === 0) return;
  // The app picks a sticky section's rows by key, so reordering one needn't wait for a new scan.
  await requireCurrentIndex(admin, state, { trustsLastScan: isSticky(global) && deletedAmong(moves).length === 0 });
  const index = (await UsageIndex.load(admin.shop)).withRules(state.schema);
  if (!index.isUsed(tokens)) return;

  const { notes, decisions, decide } = await weighRowChange(admin, index, { global, content: input.value, moves });
  const mayStick = notes.length > 0 && global.kind === "section" && hasRowTable(global) && !global.sticky;
  const question = {
    title: `Save ${global.label} and update its products?`,
    notes,
    decisions: [...decisions, ...(mayStick ? [POSITIONS] : [])],
    confirmLabel: "Save and update",
  };
  const { value, rewrites, makesSticky } = decide(requireAnswer(input, question, answer));
  await deferChange(admin, `Save ${global.label} and update its products`, {
    values: { ...input, value },
    ...(mayStick && makesSticky && { definition: { ...versioned(global), value: { ...global, sticky: true } } }),
    rewrite: { entries: rewrites, names: {} },
  });
}

/** Saves values. Where rows that are in use move or go, it asks first, and a job updates the references. */
export function changeValues(admin: Admin, input: Input): Promise<Values> {
  return saveValues(admin, input, (state, global) => guardReferences(admin, state, global, input));
}
