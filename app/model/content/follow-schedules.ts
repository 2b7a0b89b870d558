// What a change to the shop does to the schedules that wait in it.
import { dequal } from "dequal";
import { own, type Json } from "~/model/base/json";
import type { MetafieldChange } from "~/model/base/metafield";
import { DELETED, editDescriber } from "./describe-edit";
import { aliasesOf } from "./values/rename";
import { rulesOf } from "./rules/rules";
import { fieldNamesIn, findKeyedTable, type KeyedTable } from "./schedule-edits";
import { isOver, scheduleChange, schedulesOf, type Edit, type PlacedRow, type Schedule } from "./schedules/schedules";
import { namesOf } from "./definitions/schema";
import type { ShopState } from "./shop/shop-state";

function nameFollower(before: ShopState, after: ShopState, isUndo: boolean): (name: string) => string {
  const earlier = new Set(before.schema.globals.flatMap(namesOf));
  const later = new Set(after.schema.globals.flatMap(namesOf));
  const aliases = aliasesOf(after.schema);
  return (name) => {
    if (earlier.has(name)) return later.has(name) ? name : (own(aliases, name) ?? DELETED + name);
    const revived = name.replace(DELETED, "");
    return isUndo && later.has(revived) && !earlier.has(revived) ? revived : name;
  };
}

function underNames(edit: Edit, follow: (name: string) => string): Edit {
  if (edit.kind === "rule") return edit;
  const table = follow(edit.table);
  if (edit.kind === "order") return { ...edit, table };
  if (edit.kind === "cell") return { ...edit, table, field: follow(edit.field) };
  const renamed = (row: PlacedRow | null): PlacedRow | null =>
    row && { ...row, cells: Object.fromEntries(Object.entries(row.cells).map(([name, cell]) => [follow(name), cell])) };
  return { ...edit, table, from: renamed(edit.from), to: renamed(edit.to) };
}

/** The writes that take schedules along with a rename, a deletion, or the undo of one. */
export function followingSchedules(before: ShopState, after: ShopState, isUndo: boolean): MetafieldChange[] {
  if (before.schema === after.schema) return [];
  const follow = nameFollower(before, after, isUndo);
  return schedulesOf(before).flatMap((schedule) => {
    const edits = schedule.edits.map((edit) => underNames(edit, follow));
    return dequal(edits, schedule.edits) ? [] : scheduleChange(before, { ...schedule, edits });
  });
}

type Fate = "deleted" | "retyped" | "renamed";

function fateFinder(before: ShopState, after: ShopState): (edit: Edit) => Fate | undefined {
  const follow = nameFollower(before, after, false);
  const known = new Map<string, [KeyedTable | undefined, KeyedTable | undefined]>();
  return (edit) => {
    if (edit.kind === "rule") {
      const has = ({ schema }: ShopState): boolean => rulesOf(schema).some(({ name }) => name === edit.rule);
      return has(before) && !has(after) ? "deleted" : undefined;
    }
    if (!known.has(edit.table))
      known.set(edit.table, [findKeyedTable(before, edit.table), findKeyedTable(after, follow(edit.table))]);
    const [old, next] = known.get(edit.table) ?? [];
    if (!old) return undefined;
    if (!next || next.decoded.table.repeatable !== old.decoded.table.repeatable) return "deleted";
    const typeIn = ({ decoded }: KeyedTable, name: string): string | undefined =>
      decoded.table.fields.find((field) => field.name === name)?.type;
    const fields = fieldNamesIn(edit).filter((name) => typeIn(old, name));
    if (fields.some((name) => !typeIn(next, follow(name)))) return "deleted";
    if (fields.some((name) => typeIn(next, follow(name)) !== typeIn(old, name))) return "retyped";
    if ([edit.table, ...fields].some((name) => follow(name) !== name)) return "renamed";
    const hasRow = ({ rows }: KeyedTable): boolean => edit.kind === "cell" && rows.some(({ key }) => key === edit.row);
    return hasRow(old) && !hasRow(next) ? "deleted" : undefined;
  };
}

function consequence(fate: Fate, { status }: Schedule): string {
  if (fate === "renamed") return "It follows the new name.";
  if (fate === "retyped")
    return status === "live"
      ? "What it puts back will be converted to the new type."
      : "Its value will be converted to the new type. If that doesn't fit, the schedule won't start.";
  return status === "live"
    ? "You are deleting that, and it will stay deleted when the schedule ends."
    : "You are deleting that, so the schedule won't start unless you remove that change from it.";
}

/** By schedule, a sentence on what a change renames, retypes or deletes of its content. */
export function scheduleNotes(before: ShopState, after: ShopState): Record<string, string> {
  const fateOf = fateFinder(before, after);
  const describe = editDescriber(before);
  const notes = schedulesOf(before).flatMap((schedule) => {
    const byFate = Map.groupBy(isOver(schedule) ? [] : schedule.edits, fateOf);
    const fate = (["deleted", "retyped", "renamed"] as const).find((candidate) => byFate.has(candidate));
    const [edit] = (fate && byFate.get(fate)) ?? [];
    if (!fate || !edit) return [];
    const note = `The schedule “${schedule.label}” changes ${describe(edit).label}. ${consequence(fate, schedule)}`;
    return [[schedule.name, note] as const];
  });
  return Object.fromEntries(notes);
}

/** For an undo that brings back a cell as a schedule had left it, when that schedule has ended since. */
export function revivalNotes(before: ShopState, after: ShopState): string[] {
  const follow = nameFollower(before, after, true);
  const valueIn = (state: ShopState, edit: Edit): Json | undefined => {
    if (edit.kind !== "cell" || edit.locale) return undefined;
    return own(findKeyedTable(state, edit.table)?.rows.find(({ key }) => key === edit.row)?.values, edit.field);
  };
  const describe = editDescriber(after);
  return schedulesOf(before).flatMap(({ status, label, notes = [], edits }) => {
    const revived = (status === "ended" && notes.length > 0 ? edits : [])
      .filter((edit) => edit.kind === "cell" && !dequal(valueIn(before, edit), edit.to.value))
      .map((edit) => underNames(edit, follow))
      .find((edit) => edit.kind === "cell" && dequal(valueIn(after, edit), edit.to.value));
    if (!revived) return [];
    const { label: what, before: original, after: value } = describe(revived);
    return `${what} comes back as “${value}”, which is from the schedule “${label}”. That has ended, so change it yourself afterwards. Before the schedule it was “${original}”.`;
  });
}
