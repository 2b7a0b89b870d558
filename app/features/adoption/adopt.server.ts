import { z } from "zod";
import { InvalidInput, requireNoErrors, type FieldErrors } from "~/model/base/errors";
import { sizeError, type MetafieldChange } from "~/model/base/metafield";
import { idOf } from "~/model/content/definitions/ids";
import { namesOf, type ReferenceField, type ResourceField, type Schema } from "~/model/content/definitions/schema";
import type { FieldEdit } from "~/model/content/edits/edit";
import { publishing } from "~/model/content/edits/effects";
import { referenceKey, referenceKeysIn } from "~/model/content/references/references";
import { recordedFields, scopeChanges } from "~/model/content/resource-fields/stored-fields";
import { ownSchemaChange, type ShopState } from "~/model/content/shop/shop-state";
import { checkTexts } from "~/model/content/shop/validate-definition";
import { requireJob, requireNoWritingJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { commit, NO_CHANGE, type Plan } from "~/store/commit.server";
import { definitionsForGlobal } from "~/store/definitions.server";
import { loadAdoptableState } from "./adoption-page.server";
import { keepBackup, updateBackup } from "./backup.server";
import { definitionsFrom } from "./define-draft";
import { findingsOf, foundReferenceFields, type FoundReferenceField } from "./discover.server";
import { draftShape, type Draft } from "./draft";
import { globalHoldings, ownHoldings, type Findings } from "./holdings";
import { lastThemeCheck } from "./theme-check.server";
import type { ThemeLoop } from "~/model/theme/scan-theme";

export const adoptShape = z.object({ discoveryId: z.string(), draft: draftShape });

function referenceFieldsFrom(
  schema: Schema,
  draft: Draft,
  found: FoundReferenceField[],
  errors: FieldErrors,
): ReferenceField[] {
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

/** Their errors have the scope and a slash in front. */
function resourceFieldsFrom(
  state: ShopState,
  draft: Draft,
  all: Findings[],
  loops: ThemeLoop[],
  errors: FieldErrors,
): ResourceField[] {
  return all.flatMap((findings) => {
    const { name: scope, isCustomerData } = requireScope(findings.scope);
    const group = draft.scopes.find((candidate) => candidate.scope === scope);
    if (!group) return [];
    const faults: FieldErrors = {};
    const fields = group.fields.map((field) => ({ ...field, isPublic: field.isPublic && !isCustomerData }));
    const schema: Schema = { syntax: "accentuate", globals: recordedFields(state, scope), referenceFields: [] };
    const definitions = definitionsFrom(ownHoldings(state, findings, loops), { ...group, fields }, schema, faults);
    for (const [name, fault] of Object.entries(faults)) errors[`${scope}/${name}`] = fault;
    return definitions.map((definition) => ({ ...definition, scope, appliesTo: [] }));
  });
}

function recordsOf(state: ShopState, fields: ResourceField[]): MetafieldChange[] {
  return [...Map.groupBy(fields, ({ scope }) => scope)].flatMap(([scope, own]) => {
    const changes = scopeChanges(state, scope, [...recordedFields(state, scope), ...own]);
    if (changes.some(sizeError))
      throw new InvalidInput({
        "": `${requireScope(scope).plural} have more fields than the app has room for. Leave some out.`,
      });
    return changes;
  });
}

/** Writes the app's own definitions and nothing else: no value, no type, and not Accentuate's settings. */
export async function adopt(admin: Admin, { discoveryId, draft }: z.infer<typeof adoptShape>): Promise<null> {
  const discovery = await requireJob(admin.shop, discoveryId).catch(() => undefined);
  if (discovery?.kind === "backup") return null;
  if (discovery && (discovery.kind !== "discovery" || discovery.status !== "done"))
    throw new InvalidInput({ "": "The search for fields hasn't finished." });
  const findings = discovery && (await findingsOf(discovery));
  if (!findings) throw new InvalidInput({ "": "This review is out of date. Choose Search again." });
  await requireNoWritingJob(admin);
  const found = await foundReferenceFields(admin.shop, discovery.id);
  const { loops = [] } = (await lastThemeCheck(admin.shop)) ?? {};
  const adopted = { names: [] as string[], fields: [] as ResourceField[] };
  const namesIn = (state: ShopState): string[] => [
    ...state.schema.globals.flatMap(namesOf),
    ...recordedFields(state).map(idOf),
  ];
  const plan: Plan = async (state) => {
    // A repeat finds its own write, whose reply was lost.
    if (adopted.names.length > 0 && new Set(adopted.names).isSubsetOf(new Set(namesIn(state))))
      return { ...NO_CHANGE, fields: adopted.fields.map(adding) };
    const schema: Schema = state.readOnly === "unadopted" ? { ...state.schema, syntax: "accentuate" } : state.schema;
    const errors: FieldErrors = {};
    const globals = definitionsFrom(globalHoldings(state, loops), draft, schema, errors);
    const referenceFields = referenceFieldsFrom(schema, draft, found, errors);
    const fields = resourceFieldsFrom(state, draft, findings, loops, errors);
    requireNoErrors(errors);
    Object.assign(adopted, { fields, names: [...globals.map(({ name }) => name), ...fields.map(idOf)] });
    await updateBackup(admin.shop, discovery.id, state);
    const next = {
      ...schema,
      globals: [...schema.globals, ...globals],
      referenceFields: [...schema.referenceFields, ...referenceFields],
    };
    const needsSchema = state.readOnly !== null || globals.length + referenceFields.length > 0;
    return {
      changes: [...(needsSchema ? [ownSchemaChange(state, next)] : []), ...recordsOf(state, fields)],
      fields: fields.map(adding),
      definitions: {
        before: [],
        after: globals.flatMap((global) => definitionsForGlobal({ ...state, schema: next }, global)),
      },
      asked: [publishing("*")],
    };
  };
  await commit(admin, plan, loadAdoptableState);
  await keepBackup(discovery, adopted.fields);
  return null;
}

function adding(field: ResourceField): FieldEdit {
  return { kind: "resource-field", scope: field.scope, id: idOf(field), from: null, to: field, keepsValues: true };
}
