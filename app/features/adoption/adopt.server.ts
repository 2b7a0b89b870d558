import { z } from "zod";
import { InvalidInput, requireNoErrors, type FieldErrors } from "~/model/base/errors";
import {
  blankSection,
  namesOf,
  type GlobalDefinition,
  type ReferenceField,
  type Schema,
} from "~/model/content/definitions/schema";
import { publishing } from "~/model/content/edits/effects";
import { referenceKey, referenceKeysIn } from "~/model/content/references/references";
import { ownSchemaChange, storedGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { checkGlobal, checkTexts } from "~/model/content/shop/validate-definition";
import { requireJob, requireNoWritingJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { commit, NO_CHANGE, type Plan } from "~/store/commit.server";
import { definitionsForGlobal } from "~/store/definitions.server";
import { loadAdoptableState } from "./adoption-page.server";
import { keepBackup, updateBackup } from "./backup.server";
import { foundReferenceFields, type FoundField } from "./discover.server";
import { draftShape, type Draft } from "./draft";
import { inferGlobals, isBlank, isRowTable } from "./infer-draft";
import { fieldFor, fitsStored } from "./infer-field";

export const adoptShape = z.object({ discoveryId: z.string(), draft: draftShape });

/** Errors are filed under the name of the field or section. */
function globalsFrom(state: ShopState, schema: Schema, draft: Draft, errors: FieldErrors): GlobalDefinition[] {
  const offered = inferGlobals(state);
  const free = {
    field: new Set(offered.fields.map(({ name }) => name)),
    section: new Set(offered.sections.map(({ name }) => name)),
  };
  const checked = <Global extends GlobalDefinition>(global: Global): Global => {
    // Given itself as the previous version, a name that the app wouldn't have chosen passes.
    const { definition, errors: faults } = checkGlobal(global, global, schema);
    const fault = free[global.kind].delete(global.name)
      ? Object.entries(faults).find(([path]) => !path.startsWith("fields."))?.[1]
      : "This is no longer there to adopt. Reload the page.";
    if (fault) errors[global.name] ??= fault;
    return definition as Global;
  };
  const fields = draft.fields
    .filter(({ isIncluded }) => isIncluded)
    .map(({ name, label, type, isPublic, ...choice }) => {
      const section = draft.sections.find((candidate) => candidate.name === choice.section);
      const field = {
        ...fieldFor(state, name, type, section?.repeatable || choice.repeatable),
        label,
        private: !isPublic,
      };
      if (!fitsStored(state, field))
        errors[name] =
          `What is stored doesn't fit ${field.repeatable ? "a list of this type" : "this type"}. Choose another, or leave the field out.`;
      return { section, field: checked(field) };
    });
  const sections = draft.sections.flatMap((section) => {
    const own = fields.filter((drafted) => drafted.section === section).map(({ field }) => field);
    const table = storedGlobal(state, section.name);
    if (own.length === 0) return [];
    const isElsewhere = fields.some((drafted) => drafted.field.name === section.name && drafted.section !== section);
    const isOverwritten = !isBlank(table) && !isRowTable(table) && !own.some(({ name }) => name === section.name);
    if (isElsewhere || isOverwritten)
      errors[section.name] =
        `The field ${section.name} and the section ${section.name} have one name. Adopt that field in that section, or leave the whole section out.`;
    const sticky = section.sticky && isRowTable(table);
    // One choice opens a private section later, so its fields aren't private one by one as well.
    const isPrivate = own.every((field) => field.private);
    const members = own.map((field) => ({ ...field, private: field.private && !isPrivate }));
    return checked({ ...blankSection(), ...section, sticky, fields: members, private: isPrivate });
  });
  return [...fields.filter(({ section }) => !section).map(({ field }) => field), ...sections];
}

function referenceFieldsFrom(schema: Schema, draft: Draft, found: FoundField[], errors: FieldErrors): ReferenceField[] {
  return found.flatMap(({ scope, namespace, name }) => {
    const choice = draft.referenceFields.find(
      (field) => field.scope === scope && field.namespace === namespace && field.name === name,
    );
    if (!choice?.isIncluded) return [];
    const { definition, errors: faults } = checkTexts({
      scope,
      namespace,
      name,
      label: choice.label,
      multiple: choice.multiple,
      helpText: "",
      targets: [],
      appliesTo: [],
    });
    if (faults.label) errors[`${scope}/${referenceKey(definition)}`] = faults.label;
    return referenceKeysIn(schema, scope).includes(referenceKey(definition)) ? [] : definition;
  });
}

/** Writes the app's own schema and nothing else: no value, no type, and not Accentuate's settings. */
export async function adopt(admin: Admin, { discoveryId, draft }: z.infer<typeof adoptShape>): Promise<null> {
  const discovery = await requireJob(admin.shop, discoveryId);
  if (discovery.kind === "backup") return null;
  if (discovery.kind !== "discovery" || discovery.status !== "done")
    throw new InvalidInput({ "": "The search for reference fields hasn't finished." });
  await requireNoWritingJob(admin);
  const found = await foundReferenceFields(admin.shop, discovery.id);
  let adopted: GlobalDefinition[] = [];
  const plan: Plan = async (state) => {
    if (adopted.length > 0 && adopted.every(({ name }) => state.schema.globals.flatMap(namesOf).includes(name)))
      return NO_CHANGE;
    const schema: Schema = state.readOnly === "unadopted" ? { ...state.schema, syntax: "accentuate" } : state.schema;
    const errors: FieldErrors = {};
    adopted = globalsFrom(state, schema, draft, errors);
    const referenceFields = referenceFieldsFrom(schema, draft, found, errors);
    requireNoErrors(errors);
    await updateBackup(admin.shop, discovery.id, state);
    const next = {
      ...schema,
      globals: [...schema.globals, ...adopted],
      referenceFields: [...schema.referenceFields, ...referenceFields],
    };
    const change = ownSchemaChange(state, next);
    const after = adopted.flatMap((global) => definitionsForGlobal({ ...state, schema: next }, global));
    return { changes: [change], definitions: { before: [], after }, asked: [publishing("*")] };
  };
  await commit(admin, plan, loadAdoptableState);
  await keepBackup(admin.shop, discovery.id);
  return null;
}
