// What it takes to undo a change to a resource field's definition.
import { InvalidInput } from "~/model/base/errors";
import type { Conversion } from "~/model/base/interruptions";
import { aboutSubject } from "~/model/base/differences";
import { takesValuesAlong } from "~/model/base/metafield";
import { countOwners } from "~/model/base/resource";
import { findById, idOf } from "~/model/content/definitions/ids";
import { fieldsOf, namesOf, type FieldDefinition } from "~/model/content/definitions/schema";
import { reversed, type FieldEdit } from "~/model/content/edits/edit";
import { publicFields, type Effect } from "~/model/content/edits/effects";
import { describeObstacle, type Obstacle } from "~/model/content/edits/outcome";
import {
  applyToField,
  describeFieldEdit,
  keysTakenFor,
  movesValues,
  publishedParts,
  renamesIn,
  withFieldEdit,
} from "~/model/content/resource-fields/field-edits";
import { accessOf } from "~/model/content/resource-fields/open-fields";
import type { ShopState } from "~/model/content/shop/shop-state";
import { requireGranted } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { changedDefinitions } from "~/store/field-definitions.server";
import { deletingOf } from "./change-field.server";
import type { FieldWork } from "./follow-values.server";
import type { Move } from "./moves.server";
import { notesOn, publishingOf, requireFeasible } from "./review-field.server";
import { requireSurvey, titledLines } from "./survey.server";

export interface FieldUndo {
  work: FieldWork;
  notes: string[];
  conversions: Conversion[];
  effects: Effect[];
}

class TakenBack extends InvalidInput {}

function refusal(edit: FieldEdit, obstacle: Obstacle): InvalidInput {
  return new InvalidInput({
    "": `There is nothing to undo. ${(edit.from ?? edit.to)?.label ?? ""} ${describeObstacle(obstacle)}.`,
  });
}

/** `change` has the items that hold the values which it replaced. `earlier` are the Undo's edits before this one. */
export async function planFieldUndo(
  admin: Admin,
  state: ShopState,
  inverse: FieldEdit,
  change: Omit<FieldWork, "edit">,
  earlier: FieldEdit[] = [],
): Promise<FieldUndo> {
  const scope = await requireGranted(admin, inverse.scope);
  const loaded = await loadScopeFields(admin, scope, { state, key: inverse.to?.name });
  const context = {
    ...loaded,
    fields: earlier.filter((edit) => edit.scope === scope.name).reduce(withFieldEdit, loaded.fields),
  };
  const outcome = applyToField(context.fields, inverse);
  if (!("made" in outcome))
    throw outcome.reason === "made-already"
      ? new TakenBack({ "": "There is nothing to undo. It is taken back already." })
      : refusal(inverse, outcome);
  const { from, to } = outcome.made;
  const edit = from && !to ? deletingOf(context, from, inverse.keepsValues) : outcome.made;
  const taken = keysTakenFor(edit, context.fields, state.schema);
  if (to && namesOf(to).some((name) => taken.includes(name))) throw refusal(edit, { reason: "name-taken" });
  await requireFeasible(admin, context, edit);

  const work = { edit, ...(renamesIn(edit).length === 0 && change) };
  const survey = await requireSurvey(admin, context, work);
  // What was entered since would be lost, and an Undo takes back only its own change.
  const losesKept =
    edit.keepsValues &&
    survey.filled > 0 &&
    changedDefinitions(edit).removed.some(({ type }) => takesValuesAlong(type));
  if (survey.losing > 0 || losesKept)
    throw new InvalidInput({
      "": `This can't be undone, since ${from?.label ?? ""} would lose values on ${countOwners(survey.losing || survey.filled, context.scope)}. Change or delete it in its settings instead.`,
    });
  // Values that come back with their field were public before, or open to their customers, if it was.
  const returning = inverse.to ? [inverse.to] : [];
  const wasOpen = accessOf(inverse.to) && !inverse.keepsValues;
  const werePublic = wasOpen ? returning.flatMap(fieldsOf) : publicFields({ globals: returning });
  const isReturning = (part: FieldDefinition): boolean =>
    !findById(from ? fieldsOf(from) : [], idOf(part)) && findById(werePublic, idOf(part)) !== undefined;
  const effects = !publishedParts(edit).every(isReturning) ? await publishingOf(admin, context, edit, survey) : [];
  const back =
    survey.filled > 0 && work.restores && to && movesValues(edit)
      ? [`The values of ${to.label} on ${countOwners(survey.filled, context.scope)} go back too.`]
      : [];
  const kept = edit.keepsValues && !to ? ["Its values were there before, and stay in Shopify."] : [];
  return {
    work,
    notes: renamesIn(edit).length > 0 ? notesOn(context, edit, survey) : [...back, ...kept],
    conversions: [
      ...aboutSubject(to?.label ?? "", describeFieldEdit(edit)),
      ...(await titledLines(admin, survey.conversions)),
    ],
    effects,
  };
}

/** The same for each of the moves that the job `jobId` made, the last one first. */
export async function planMovesBack(
  admin: Admin,
  state: ShopState,
  jobId: string,
  moves: Move[],
): Promise<FieldUndo[]> {
  const undos: FieldUndo[] = [];
  for (const { work, after, through = Number.MAX_SAFE_INTEGER } of moves.toReversed()) {
    const change = { restores: jobId, within: { after, through } };
    const earlier = undos.map((undo) => undo.work.edit);
    try {
      undos.push(await planFieldUndo(admin, state, reversed(work.edit), change, earlier));
    } catch (error) {
      // The rest of the change is still to take back.
      if (!(error instanceof TakenBack)) throw error;
    }
  }
  return undos;
}
