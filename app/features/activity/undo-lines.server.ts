// The lines of before and after in an Undo's question.
import type { Tried } from "~/features/content/changes/work.server";
import { describeTried } from "~/features/resource-fields/value-edits.server";
import { aboutSubject } from "~/model/base/differences";
import type { Conversion } from "~/model/base/interruptions";
import { findById } from "~/model/content/definitions/ids";
import { changeDescriber, subjectOf } from "~/model/content/edits/describe-change";
import { diff } from "~/model/content/edits/diff";
import type { FieldEdit, ShopEdit } from "~/model/content/edits/edit";
import { asOfToday, describeFieldEdit } from "~/model/content/resource-fields/field-edits";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import type { ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { prepare } from "~/store/commit.server";
import { listLines } from "./describe-items.server";
import type { TriedUndo } from "./try-undo.server";

const MAX_PREVIEWED = 100;

/** What some work does, as a question lists it: what shoppers will see, or failing that its own edits. */
export async function previewLines(admin: Admin, state: ShopState, tried: Tried): Promise<Conversion[]> {
  const { result } = await prepare(admin, state, tried.proposal);
  const isOfSchedule = (edit: ShopEdit): boolean => edit.kind === "definition" && edit.of === "schedule";
  const shown = diff(state, result).filter((edit) => !isOfSchedule(edit));
  const own = diff(tried.before, tried.after);
  const edits = shown.length > 0 ? [...own.filter(isOfSchedule), ...shown] : own;
  const describe = changeDescriber(state, result);
  return edits
    .filter((edit) => edit.kind !== "definition" || !edit.kept)
    .slice(0, MAX_PREVIEWED)
    .flatMap((edit) => aboutSubject(subjectOf(result, edit), describe(edit)));
}

/** Whether a field can go is known only once the job has looked at every owner. */
function fieldLines(state: ShopState, edit: FieldEdit): Conversion[] {
  const fields = recordedFields(state);
  if (!edit.to && (edit.keepsValues || !findById(fields, edit.id))) return [];
  const lines = describeFieldEdit(asOfToday(fields, edit), state.schema.globals);
  return edit.to
    ? aboutSubject(edit.to.label, lines)
    : lines.map((line) => ({ ...line, after: "Removed, unless it is in use" }));
}

export async function undoLines(
  admin: Admin,
  state: ShopState,
  undo: TriedUndo,
  isAsked: boolean,
): Promise<Conversion[]> {
  const { tried, ofOwners, pending, valuesBack, fields, movesBack = [] } = undo;
  return [
    ...(await previewLines(admin, state, tried)),
    ...ofOwners.flatMap(describeTried),
    ...(isAsked ? await listLines(admin, state, pending.slice(0, MAX_PREVIEWED)) : []),
    ...(valuesBack?.conversions ?? []),
    ...fields.flatMap((edit) => fieldLines(state, edit)),
    ...movesBack.flatMap((move) => move.conversions),
  ];
}
