import type { Question } from "~/model/base/interruptions";
import { matchedRows } from "~/model/content/codec/compare-content";
import { findById, idOf } from "~/model/content/definitions/ids";
import { namesOf } from "~/model/content/definitions/schema";
import { NO_REWRITE, type Rewrite } from "~/model/content/references/rewrite-references";
import { decodeGlobal, storedGlobal, type ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { requireCurrentIndex } from "~/projections/usage/index-status.server";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import type { Choose } from "~/store/questions.server";
import { deletedAmong, tokensOf, weighRowChange, type Consequences } from "./row-changes.server";
import { rowMoves } from "./row-moves";
import type { Tried } from "./work.server";

/** Answers for the rows in use that some work deletes, or throws. It isn't asked where there are none. */
export type Decide = (change: unknown, question: Omit<Question, "id">) => Choose;

/** Works out what must happen to the references to the rows that some work deletes. */
export async function weighDeletions(
  admin: Admin,
  { before, after }: Pick<Tried, "before" | "after">,
  loadIndex: () => Promise<UsageIndex>,
  decide: Decide,
): Promise<Rewrite> {
  const weighed: Consequences[] = [];
  const deleted: unknown[] = [];
  let index: UsageIndex | undefined;
  for (const global of before.schema.globals) {
    const next = findById(after.schema.globals, idOf(global));
    if (!next || namesOf(global).every((name) => storedGlobal(before, name) === storedGlobal(after, name))) continue;
    const [tables, later] = [decodeGlobal(before, global), decodeGlobal(after, next)];
    const content = Object.fromEntries(
      tables.map(({ table, rows }) => {
        const kept = later.find((decoded) => decoded.table.id === table.id && decoded.table.repeatable);
        return [table.name, kept ? matchedRows(rows, kept.rows) : rows];
      }),
    );
    const moves = rowMoves(tables, content);
    if (deletedAmong(moves).length === 0) continue;
    index ??= (await loadIndex()).withRules(after.schema);
    weighed.push(await weighRowChange(admin, index, { global, content, moves }));
    deleted.push(tokensOf(deletedAmong(moves)));
  }
  const question = {
    title: "Delete rows that are in use?",
    notes: weighed.flatMap(({ notes }) => notes),
    decisions: weighed.flatMap(({ decisions }) => decisions),
    confirmLabel: "Delete and update",
    isDestructive: true,
  };
  if (question.decisions.length === 0) return NO_REWRITE;
  const choose = decide(deleted, question);
  return {
    entries: Object.fromEntries(weighed.flatMap((each) => Object.entries(each.decide(choose).rewrites))),
    names: {},
  };
}

/** For a question that is put while someone is there to answer it. It needs the edit lock. */
export async function currentIndex(admin: Admin, state: ShopState): Promise<UsageIndex> {
  await requireCurrentIndex(admin, state);
  return UsageIndex.load(admin.shop);
}
