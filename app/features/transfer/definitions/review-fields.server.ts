// What a push's changes to resource fields mean for their owners' values.
import { requireFeasible, revealsValues, warningsOn } from "~/features/resource-fields/review-field.server";
import { surveyAll, type Survey } from "~/features/resource-fields/survey.server";
import { countOwners } from "~/model/base/resource";
import type { ResourceField } from "~/model/content/definitions/schema";
import type { FieldEdit } from "~/model/content/edits/edit";
import { movesValues, publishedParts, renamesIn } from "~/model/content/resource-fields/field-edits";
import { opens } from "~/model/content/resource-fields/open-fields";
import { otherLocales } from "~/model/content/translations/localize";
import { needsTranslationAccess } from "~/model/content/resource-fields/shopify-translations";
import type { ShopState } from "~/model/content/shop/shop-state";
import { mapParts } from "~/model/content/values/rename";
import type { Job } from "~/platform/jobs/job.server";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { changedDefinitions } from "~/store/field-definitions.server";
import { exampleAmong, scheduledLosses } from "./losses.server";
import { editsIn, type FieldChange, type PlannedScope } from "./plan-fields.server";
import type { PushPlan } from "./push-plan";

/** The owners still have their values under the former names. */
function underFormerNames(edit: FieldEdit, renaming: FieldEdit | undefined): FieldEdit {
  if (!renaming || !edit.to) return edit;
  const former = new Map(renamesIn(renaming).map(([from, to]) => [to, from]));
  const to = mapParts(edit.to, (part) => ({ ...part, name: former.get(part.name) ?? part.name })) as ResourceField;
  return { ...edit, from: renaming.from, to };
}

function noteEffects(plan: PushPlan, context: ScopeFields, edit: FieldEdit, survey: Survey): void {
  const { scope, state, shop, shopifyLocales } = context;
  const { from, to } = edit;
  const subject = `the ${scope.name} field ${(from ?? to)?.name ?? ""}`;
  if (revealsValues(edit, survey))
    plan.publishes.add(
      `The values of ${subject}, on ${countOwners(survey.filled, scope)}${opens(edit) ? ", each to that customer alone" : ""}.`,
    );
  if (!from || !movesValues(edit)) return;
  const isBlind = otherLocales(shop).length > shopifyLocales.length && needsTranslationAccess([from]);
  if (isBlind && survey.filled > 0)
    plan.loses.add(`Any translations that Shopify holds of ${subject}, since the app has no access to them.`);
  if (renamesIn(edit).length > 0) return;
  if (!to && survey.filled > 0) plan.loses.add(`The values of ${subject}, on ${countOwners(survey.filled, scope)}.`);
  else if (survey.losing > 0)
    // Any key can read the report, so it quotes nothing of customers.
    plan.loses.add(
      `All or part of the values of ${subject}, on ${countOwners(survey.losing, scope)}.${scope.isPrivate ? "" : exampleAmong(survey.conversions)}`,
    );
  for (const loss of scheduledLosses(state, from, to ?? undefined)) plan.loses.add(loss);
}

/** `state` has all of the file's shared definitions, its rules too. Gives the changes, ready to be made. */
export async function reviewFields(
  job: Job,
  plan: PushPlan,
  state: ShopState,
  { context: given, changes }: PlannedScope,
): Promise<FieldChange[]> {
  const context = { ...given, state };
  for (const change of changes)
    for (const edit of editsIn(change)) {
      await plan.attempt(change.path, () => requireFeasible(job.admin, context, edit));
      const { added, removed } = changedDefinitions(edit);
      context.definitionCount += added.length - removed.length;
      if (edit.from && movesValues(edit)) for (const warning of warningsOn(context, edit)) plan.notes.add(warning);
    }
  if (plan.errors.length > 0) return changes;
  const looks = changes
    .flatMap((change) => [
      ...(change.renaming ? [{ change, edit: change.renaming }] : []),
      ...(change.edit ? [{ change, edit: underFormerNames(change.edit, change.renaming) }] : []),
    ])
    .filter(({ edit }) => !edit.from || movesValues(edit) || publishedParts(edit).length > 0);
  const surveys = await surveyAll(
    job,
    context,
    looks.map(({ edit }) => edit),
  );
  const filled = new Set<FieldChange>();
  for (const [index, { change, edit }] of looks.entries()) {
    const survey = surveys[index] ?? "";
    if (typeof survey === "string") plan.refuse(change.path, survey);
    else noteEffects(plan, context, edit, survey);
    if (!edit.from && typeof survey === "object" && survey.filled > 0) filled.add(change);
  }
  // Undo must leave the values that a new field found.
  return changes.map((change) =>
    change.edit && filled.has(change) ? { ...change, edit: { ...change.edit, keepsValues: true } } : change,
  );
}
