import { findById } from "../definitions/ids";
import { editDescriber } from "../edits/describe-edit";
import { diffContent } from "../edits/diff";
import { isLayer, isOpen, schedulesOf, type Schedule } from "../schedules/schedules";
import type { ShopState } from "../shop/shop-state";
import { isLabelRow } from "../translations/translatable-texts";
import { fieldIdsIn, isOverlap, ruleIdOf, tableIdOf, type ContentEdit } from "../values/content-edit";
import { columnsOf } from "./follow-definitions.server";

type Fate = "deleted" | "retyped" | "renamed";

function fateFinder(before: ShopState, after: ShopState): (edit: ContentEdit) => Fate | undefined {
  const [olds, news] = [columnsOf(before), columnsOf(after)];
  let deletedRows: ContentEdit[] | undefined;
  return (edit) => {
    if (edit.kind === "rule") {
      const [had, has] = [before, after].map(({ schema }) => findById(schema.rules, ruleIdOf(edit)));
      return had && !has ? "deleted" : undefined;
    }
    const ofTable = [...olds].filter(([, { table }]) => table.id === tableIdOf(edit)).map(([id]) => id);
    const pairs = (edit.kind === "order" ? ofTable.slice(0, 1) : fieldIdsIn(edit)).flatMap((id) => {
      const old = olds.get(id);
      return old ? { old, next: news.get(id) } : [];
    });
    const isReshaped = pairs.some(({ old, next }) => next?.table.repeatable !== old.table.repeatable);
    if (pairs.some(({ next }) => !next) || (isReshaped && edit.kind !== "cell")) return "deleted";
    if (pairs.some(({ old, next }) => next?.field.type !== old.field.type)) return "retyped";
    if (pairs.some(({ old, next }) => next?.field.name !== old.field.name || next.table.name !== old.table.name))
      return "renamed";
    if (edit.kind !== "cell" || isLabelRow(edit.row) || edit.locale || isReshaped) return undefined;
    deletedRows ??= diffContent(before, after).filter((other) => other.kind === "row" && !other.to);
    return deletedRows.some((row) => isOverlap(row, edit)) ? "deleted" : undefined;
  };
}

function consequence(fate: Fate, schedule: Schedule): string {
  if (fate === "renamed") return "It follows the new name.";
  if (fate === "retyped")
    return isLayer(schedule)
      ? "Its value, and the one that it puts back, will be converted to the new type."
      : "Its value will be converted to the new type. If that doesn't fit, the schedule won't start.";
  return isLayer(schedule)
    ? "You are deleting that, and it will stay deleted when the schedule ends."
    : "You are deleting that, so the schedule won't start unless you remove that change from it.";
}

/** By schedule, a sentence on what a change renames, retypes or deletes of its content. */
export function scheduleNotes(before: ShopState, after: ShopState): Record<string, string> {
  const remaining = new Set(schedulesOf(after).map(({ name }) => name));
  const open = schedulesOf(before).filter((each) => isOpen(each) && remaining.has(each.name));
  if (open.length === 0) return {};
  const fateOf = fateFinder(before, after);
  const describe = editDescriber(before);
  const notes = open.flatMap((schedule) => {
    const byFate = Map.groupBy(schedule.edits, fateOf);
    const fate = (["deleted", "retyped", "renamed"] as const).find((candidate) => byFate.has(candidate));
    const [edit] = (fate && byFate.get(fate)) ?? [];
    if (!fate || !edit) return [];
    const note = `The schedule “${schedule.label}” changes ${describe(edit).label}. ${consequence(fate, schedule)}`;
    return [[schedule.name, note] as const];
  });
  return Object.fromEntries(notes);
}
