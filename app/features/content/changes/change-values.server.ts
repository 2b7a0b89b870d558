import type { z } from "zod";
import { answerShape } from "~/model/base/answer-shape";
import { own } from "~/model/base/json";
import { rowIdsFor } from "~/model/content/codec/encode";
import { hasRowTable, isSticky, type GlobalDefinition } from "~/model/content/definitions/schema";
import { NO_REWRITE } from "~/model/content/references/rewrite-references";
import { decodeGlobal, schemaChanges, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { requireCurrentIndex } from "~/projections/usage/index-status.server";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import { prepare, type Proposal } from "~/store/commit.server";
import { requireAnswer } from "~/store/questions.server";
import { reviewSchedules } from "../review-schedules.server";
import { saveValues, saveValuesShape, type Values } from "../values.server";
import { deferChange } from "./edit-job.server";
import { deletedAmong, POSITIONS, tokensAtRisk, weighRowChange } from "./row-changes.server";
import { rowMoves } from "./row-moves";

export const changeValuesShape = saveValuesShape.extend({ answer: answerShape });
type Input = z.infer<typeof changeValuesShape>;

async function guardReferences(
  admin: Admin,
  state: ShopState,
  global: GlobalDefinition,
  proposal: Proposal,
  { answer, ...input }: Input,
): Promise<void> {
  const tables = decodeGlobal(state, global);
  const moves = rowMoves(tables, input.value);
  const tokens = tokensAtRisk(moves);
  if (tokens.length === 0) return;
  reviewSchedules(admin, state, withChanges(state, proposal.changes));
  // The app picks a sticky section's rows by key, so reordering one has no question that needs a new count.
  await requireCurrentIndex(admin, state, { trustsLastScan: isSticky(global) && deletedAmong(moves).length === 0 });
  const index = (await UsageIndex.load(admin.shop)).withRules(state.schema);
  if (!index.isUsed(tokens)) {
    if (state.schema.referenceFields.length === 0) return;
    // The job reads every owner first, for a reference that the index has missed.
    return deferChange(admin, `Save ${global.label}`, await prepare(admin, state, proposal), NO_REWRITE);
  }

  // References that move to a new row need the id that it will be stored under.
  const content = Object.fromEntries(
    tables.map((decoded) => {
      const rows = own(input.value, decoded.table.name) ?? decoded.rows;
      const ids = rowIdsFor(decoded, rows);
      return [decoded.table.name, rows.map((row, index) => (row.keyless ? { ...row, itemKey: ids[index] } : row))];
    }),
  );
  const { notes, decisions, decide } = await weighRowChange(admin, index, { global, content, moves });
  const mayStick = notes.length > 0 && global.kind === "section" && hasRowTable(global) && !global.sticky;
  const question = {
    title: `Save ${global.label} and update its products?`,
    notes,
    decisions: [...decisions, ...(mayStick ? [POSITIONS] : [])],
    confirmLabel: "Save and update",
  };
  const { rewrites, makesSticky } = decide(requireAnswer(input, question, answer));
  const { schema } = withChanges(state, proposal.changes);
  const globals = schema.globals.map((other) => (other.name === global.name ? { ...other, sticky: true } : other));
  const changes = [
    ...proposal.changes,
    ...(mayStick && makesSticky ? schemaChanges(state, { ...schema, globals }) : []),
  ];
  const change = await prepare(admin, state, { changes });
  await deferChange(admin, `Save ${global.label} and update its products`, change, { entries: rewrites, names: {} });
}

/** Saves values. Where rows that are in use move or go, it asks first, and a job updates the references. */
export function changeValues(admin: Admin, input: Input): Promise<Values> {
  return saveValues(admin, input, (...change) => guardReferences(admin, ...change, input));
}
