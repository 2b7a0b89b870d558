// Defining, changing, renaming and deleting a resource field, for the admin and the API alike.
import { dequal } from "dequal";
import { z } from "zod";
import { VALUES_DECISION } from "~/features/content/changes/delete-safely.server";
import { Conflict, errorsAmong, InvalidInput, NotFound, requireNoErrors, type Versioned } from "~/model/base/errors";
import { Interrupted, type Question } from "~/model/base/interruptions";
import { own } from "~/model/base/json";
import { splitKey, takesValuesAlong } from "~/model/base/metafield";
import { checkName } from "~/model/base/names";
import { versionOf } from "~/model/base/version.server";
import { idOf } from "~/model/content/definitions/ids";
import { namesOf, type ResourceField } from "~/model/content/definitions/schema";
import { appliesToShape, globalShape } from "~/model/content/definitions/schema-format";
import type { FieldEdit } from "~/model/content/edits/edit";
import { mirrorNotes } from "~/model/content/mirror/describe-mirror";
import { checkResourceField, takenNames } from "~/model/content/resource-fields/check-field";
import { asStored, essenceOfEdit, movesValues, publishedParts } from "~/model/content/resource-fields/field-edits";
import { asInput, type FieldInput } from "~/model/content/resource-fields/field-input";
import { opens } from "~/model/content/resource-fields/open-fields";
import { requireResourceField } from "~/model/content/resource-fields/resource-fields";
import { definitionsOf } from "~/model/content/resource-fields/shopify-definitions";
import { recordChanges, recordedFields } from "~/model/content/resource-fields/stored-fields";
import type { ShopState } from "~/model/content/shop/shop-state";
import { aliasesOf, renameInGlobal } from "~/model/content/values/rename";
import { withoutLostPrefix } from "~/model/content/shop/check-tag-prefix";
import { startJob } from "~/platform/jobs/jobs.server";
import { requireGranted } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadScopeFields, type ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { commit, NO_CHANGE, type Proposal } from "~/store/commit.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { requireAnswer, type Choose } from "~/store/questions.server";
import { OPENING, requireApproval, type Wording } from "~/store/review.server";
import { requireSizes } from "~/store/write.server";
import { FIELD_JOB } from "./field-job.server";
import { notesOn, publishingOf, publishingUnseen, requireFeasible, warningsOn } from "./review-field.server";
import { requireSurvey, surveyDirectly, titledLines, type Survey } from "./survey.server";

export const fieldInputShape: z.ZodType<FieldInput> = globalShape.and(
  z.object({ scope: z.string(), namespace: z.string(), appliesTo: appliesToShape, fallback: z.string().nullish() }),
);
const named = { scope: z.string(), key: z.string() };

/** A version of null creates the field. */
export const saveFieldShape = z.object({ value: fieldInputShape, version: z.string().nullable() });
export const renameFieldShape = z.object({ ...named, from: z.string(), to: z.string().trim() });
export const deleteFieldShape = z.object({ ...named, version: z.string() });

const UNDO_NOTE = "You can undo this from Activity.";
const OPENING_BY_API: Wording = {
  ...OPENING,
  agreement: { parameter: "existing_values", advice: "To go ahead, add existing_values=show." },
};

export function presentField({ state }: Pick<ScopeFields, "state">, field: ResourceField): Versioned<FieldInput> {
  return { value: asInput(field, state.schema), version: versionOf(field) };
}

/** `decide` sees the scope's fields as they are now. `key` is looked for even if it is too new to be listed. */
async function commitField(
  admin: Admin,
  { scope: name, key }: Record<"scope" | "key", string>,
  decide: (context: ScopeFields) => Promise<FieldEdit | undefined>,
): Promise<void> {
  const scope = await requireGranted(admin, name);
  const last = {} as { context: ScopeFields };
  const read = async (): Promise<ShopState> => (last.context = await loadScopeFields(admin, scope, { key })).state;
  const plan = async (state: ShopState): Promise<Proposal> => {
    const edit = await decide(last.context);
    return edit ? { changes: recordChanges(state, edit), fields: [edit] } : NO_CHANGE;
  };
  await commit(admin, plan, () => loadWritableState(admin, read));
}

/** Hands an edit to a job. The request is then repeated, and finds it made. */
async function defer(admin: Admin, { state }: ScopeFields, title: string, edit: FieldEdit): Promise<never> {
  const changes = recordChanges(state, edit);
  requireSizes({ stored: state, result: state }, changes);
  throw new Interrupted({ status: "started", job: await startJob(admin, FIELD_JOB, title, { edit }) });
}

async function ask(
  admin: Admin,
  context: ScopeFields,
  edit: FieldEdit,
  survey: Survey,
  question: Pick<Question, "title" | "confirmLabel"> & Partial<Question>,
): Promise<Choose> {
  const notes = [...notesOn(context, edit, survey), ...warningsOn(context, edit), ...(question.notes ?? []), UNDO_NOTE];
  const conversions = await titledLines(admin, survey.conversions);
  const whole = { decisions: [], isDestructive: survey.losing > 0, ...question, notes, conversions };
  return requireAnswer(essenceOfEdit(edit), whole, admin.dialog?.answer);
}

/** The edit that an input asks for. Nothing where the field is so already. */
export function savingOf(
  context: ScopeFields,
  { value: input, version }: z.infer<typeof saveFieldShape>,
): FieldEdit | undefined {
  const existing = context.fields.find(({ name }) => name === `${input.namespace}.${input.name}`);
  // One that was to be created may have been, by this very request.
  const isAsWanted = (field: ResourceField): boolean => {
    const given = version === null || versionOf(field) === version ? input : withoutLostPrefix(input);
    return dequal(asStored(checkResourceField(given, field, context).definition), asStored(field));
  };
  if (existing && isAsWanted(existing)) return undefined;
  const previous =
    version === null ? undefined : requireResourceField(context.fields, `${input.namespace}.${input.name}`);
  if (previous && versionOf(previous) !== version) throw new Conflict(presentField(context, previous));
  const { definition: to, errors } = checkResourceField(input, previous, context);
  requireNoErrors(errors);
  return { kind: "resource-field", scope: to.scope, id: idOf(to), from: previous ?? null, to };
}

/** An API request says what it wants in so many words, so only a merchant is asked, unless customers get to see notes about them. */
export async function storeField(admin: Admin, input: z.infer<typeof saveFieldShape>): Promise<void> {
  const { scope, namespace, name, label } = input.value;
  const key = `${namespace}.${name}`;
  await commitField(admin, { scope, key }, async (context) => {
    const edit = savingOf(context, input);
    if (!edit) return undefined;
    await requireFeasible(admin, context, edit);
    const needsSurvey = !edit.from || movesValues(edit) || publishedParts(edit).length > 0;
    const survey = admin.dialog
      ? needsSurvey && (await requireSurvey(admin, context, { edit }))
      : (!edit.from || opens(edit)) && (await surveyDirectly(admin, context, { edit }));
    if (opens(edit) || (survey && admin.dialog)) {
      const effects = survey ? await publishingOf(admin, context, edit, survey) : publishingUnseen(edit);
      requireApproval(admin, effects, [], admin.dialog ? undefined : OPENING_BY_API);
    }
    if (survey && admin.dialog && movesValues(edit) && (survey.filled > 0 || warningsOn(context, edit).length > 0))
      await ask(admin, context, edit, survey, {
        title: `Save these changes to ${label}?`,
        confirmLabel: "Save changes",
      });
    if (movesValues(edit)) await defer(admin, context, `Change the definition of ${label}`, edit);
    return !edit.from && survey && survey.filled > 0 ? { ...edit, keepsValues: true } : edit;
  });
}

export async function saveField(admin: Admin, input: z.infer<typeof saveFieldShape>): Promise<Versioned<FieldInput>> {
  const { scope, namespace, name } = input.value;
  await storeField(admin, input);
  const saved = await loadScopeFields(admin, requireScope(scope));
  return presentField(saved, requireResourceField(saved.fields, `${namespace}.${name}`));
}

/** `from` is the field's own name, or that of one of a section's fields. Both go without the namespace. */
export function renamingOf(
  context: ScopeFields,
  { key, from, to }: z.infer<typeof renameFieldShape>,
): FieldEdit | undefined {
  const { namespace } = splitKey(key);
  const [old, next] = [`${namespace}.${from}`, `${namespace}.${to}`];
  if (own(aliasesOf({ globals: context.fields }), old) === next) return undefined;
  const field = requireResourceField(context.fields, key);
  if (!namesOf(field).includes(old)) throw new NotFound(`${field.label} has no field called “${from}”.`);
  const isTaken = takenNames(context, namespace).includes(to);
  requireNoErrors(
    errorsAmong({ to: checkName(to) ?? (isTaken && `Another field is called “${to}”. Choose a different name.`) }),
  );
  const renamed = renameInGlobal(field, old, next) as ResourceField;
  return { kind: "resource-field", scope: field.scope, id: idOf(field), from: field, to: renamed };
}

export async function renameField(admin: Admin, input: z.infer<typeof renameFieldShape>): Promise<null> {
  const { scope, from, to } = input;
  await commitField(admin, { scope, key: `${splitKey(input.key).namespace}.${to}` }, async (context) => {
    const edit = renamingOf(context, input);
    if (!edit) return undefined;
    await requireFeasible(admin, context, edit);
    const question = { title: `Rename ${from} to ${to}?`, confirmLabel: "Rename" };
    if (admin.dialog) await ask(admin, context, edit, await requireSurvey(admin, context, { edit }), question);
    return defer(admin, context, `Rename ${from} to ${to}`, edit);
  });
  return null;
}

export function deletingOf({ state }: ScopeFields, field: ResourceField, keepsValues = false): FieldEdit {
  const { scope } = field;
  const position = recordedFields(state, scope).findIndex((other) => idOf(other) === idOf(field));
  return {
    kind: "resource-field",
    scope,
    id: idOf(field),
    from: field,
    to: null,
    ...(keepsValues && { keepsValues }),
    ...(position >= 0 && { position }),
  };
}

export async function deleteField(
  admin: Admin,
  input: z.infer<typeof deleteFieldShape>,
  { keepsValues = false } = {},
): Promise<null> {
  await commitField(admin, input, async (context) => {
    const field = context.fields.find(({ name }) => name === input.key);
    if (!field) return undefined;
    if (versionOf(field) !== input.version)
      throw new InvalidInput({ "": `${field.label} has changed since you opened it. Reload the page first.` });
    const edit = deletingOf(context, field);
    await requireFeasible(admin, context, edit);
    const mustGo = definitionsOf(field).some(({ type }) => takesValuesAlong(type));
    const whyGone = "Shopify deletes a field of this type only together with its values.";
    if (mustGo && keepsValues) throw new InvalidInput({ values: whyGone });
    const survey = admin.dialog && (await requireSurvey(admin, context, { edit }));
    const choose =
      survey &&
      (await ask(admin, context, edit, survey, {
        title: `Delete ${field.label}?`,
        notes: [...(mustGo && survey.filled > 0 ? [whyGone] : []), ...mirrorNotes(field)],
        decisions: !mustGo && survey.filled > 0 ? [VALUES_DECISION] : [],
        confirmLabel: "Delete",
        isDestructive: true,
      }));
    const keeps = keepsValues || choose?.(VALUES_DECISION.id) === "keep";
    return defer(admin, context, `Delete ${field.label}`, deletingOf(context, field, keeps));
  });
  return null;
}
