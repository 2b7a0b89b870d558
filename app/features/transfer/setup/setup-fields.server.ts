// The definitions of resource fields, as a set-up file has them.
import type { ImportReport } from "../planning/import-report.server";
import { dequal } from "dequal";
import { obstacleTo, publishingUnseen } from "~/features/resource-fields/review-field.server";
import { surveyDirectly } from "~/features/resource-fields/survey.server";
import { own } from "~/model/base/json";
import { sizeError } from "~/model/base/metafield";
import { findById, idOf, withIdsOf } from "~/model/content/definitions/ids";
import { hasNamespace, namesOf, type ResourceField, type Schema } from "~/model/content/definitions/schema";
import type { FieldEdit } from "~/model/content/edits/edit";
import { checkResourceField } from "~/model/content/resource-fields/check-field";
import { opens } from "~/model/content/resource-fields/open-fields";
import { asStored, describeFieldEdit, publishedParts } from "~/model/content/resource-fields/field-edits";
import { namespaceOf, withoutNamespace } from "~/model/content/resource-fields/field-input";
import { recordChanges, recordedFields } from "~/model/content/resource-fields/stored-fields";
import { reshapedNames } from "~/model/content/shop/check-against-stored";
import { withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { aliasesOf, mapParts } from "~/model/content/values/rename";
import { lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadScopeFields, type ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { findScope, SCOPES } from "~/platform/shopify/resources/scopes.server";
import { changedDefinitions } from "~/store/field-definitions.server";
import { errorAt } from "../planning/import-report.server";
import { underNames } from "./current-names";
import { describeKind, overlaid, withOwnCollections } from "./plan-definitions.server";
import type { Setup } from "./setup-format";

/** One scope as an import leaves it. */
export interface PlannedScope {
  /** Its fields are those that it will have. */
  context: ScopeFields;
  /** The file's fields that it has or can take, as the file has them. */
  filed: ResourceField[];
  edits: FieldEdit[];
}

/** Those that were defined or changed in the app, with what Shopify says of them now. */
export function exportedFields({ state, scope, fields }: ScopeFields): ResourceField[] {
  const recorded = new Set(recordedFields(state, scope.name).map(idOf));
  return fields.filter((field) => recorded.has(idOf(field)) && !field.lock);
}

/** Each scope that has resource fields to export. */
export async function scopesToExport(admin: Admin, state: ShopState): Promise<ScopeFields[]> {
  const used = SCOPES.filter((scope) => recordedFields(state, scope.name).length > 0);
  const closed = await lackingAccess(admin, used);
  return Promise.all(
    used.filter((scope) => !closed.includes(scope)).map((scope) => loadScopeFields(admin, scope, { state })),
  );
}

export function filedField({ fallback = "", ...field }: ResourceField, { globals }: Schema): ResourceField {
  const bare = mapParts(withIdsOf(undefined, field), (part) => ({ ...part, shopify: undefined }));
  return { ...field, ...bare, id: undefined, fallback: findById(globals, fallback)?.name };
}

/** The edit that gives the store a field, or why it can't have it. */
export async function planField(admin: Admin, context: ScopeFields, filed: ResourceField): Promise<FieldEdit | string> {
  const { definition } = underNames({ definition: filed, content: {} }, aliasesOf({ globals: context.fields }));
  if (!namesOf(definition).every(hasNamespace)) return "Its name lacks a namespace, as in custom.material.";
  const from = context.fields.find(({ name }) => name === definition.name);
  const named = withoutNamespace({ ...filed, ...overlaid(definition, from) });
  const { scope, appliesTo, fallback = "" } = filed;
  const shared = own(aliasesOf(context.state.schema), fallback) ?? fallback;
  const input = { ...named, scope, appliesTo, namespace: namespaceOf(definition), fallback: shared || null };
  const { definition: to, errors } = checkResourceField(input, from, context);
  if (from && (from.kind !== to.kind || reshapedNames(from, to).length > 0))
    return "It has another type or shape in this store. Change its definition here first.";
  const edit: FieldEdit = { kind: "resource-field", scope, id: idOf(to), from: from ?? null, to };
  const fault = Object.values(errors)[0] ?? from?.lock ?? (await obstacleTo(admin, context, edit));
  // An import asks only about fields that exist.
  if (!fault && !from && opens(edit) && (await surveyDirectly(admin, context, { edit }))?.filled !== 0)
    return "Customers may already have values under its name, which they would see. Add it in the admin first.";
  return fault ?? edit;
}

async function planScope(
  admin: Admin,
  given: ScopeFields,
  incoming: ResourceField[],
  report: ImportReport,
): Promise<PlannedScope> {
  const planned: PlannedScope = { context: given, filed: [], edits: [] };
  for (const filed of incoming) {
    const { context } = planned;
    const edit = await planField(admin, context, filed);
    const changes = typeof edit === "string" ? [] : recordChanges(context.state, edit);
    if (typeof edit === "string" || changes.some(sizeError)) {
      const fault = typeof edit === "string" ? edit : "The store has no room for more fields.";
      report.refuse(errorAt(null, filed.name, { message: `${filed.label} is left out. ${fault}` }));
      continue;
    }
    planned.filed.push(filed);
    const { from, to } = edit;
    if (!to || (from && dequal(asStored(from), asStored(to)))) continue;
    planned.edits.push(edit);
    planned.context = {
      ...context,
      state: withChanges(context.state, changes),
      fields: [...context.fields.filter((field) => field !== from), to],
      definitionCount: context.definitionCount + changedDefinitions(edit).added.length,
    };
    for (const { note } of from ? publishingUnseen(edit) : []) report.note(note);
    const change = { subject: `${context.scope.label} field ${to.label}`, kind: from ? "changed" : "added" } as const;
    const lines = describeFieldEdit(edit, context.state.schema.globals).map(({ label: column, before, after }) => ({
      ...change,
      column,
      before,
      after,
    }));
    const whole = {
      ...change,
      column: null,
      before: from ? "Its settings here" : "",
      after: from ? "The file's settings" : describeKind(to),
    };
    await report.add({ isNew: !from, changes: from && lines.length > 0 ? lines : [whole] });
  }
  return planned;
}

/** `state` has the file's shared content by now, which its fields may fall back on. */
export async function planFields(
  admin: Admin,
  state: ShopState,
  setup: Setup,
  report: ImportReport,
): Promise<PlannedScope[]> {
  const planned: PlannedScope[] = [];
  const incoming = await withOwnCollections(admin, setup.resourceFields ?? [], setup, report);
  for (const [name, fields] of Map.groupBy(incoming, (field) => field.scope)) {
    const scope = findScope(name);
    if (scope && (await lackingAccess(admin, [scope])).length === 0)
      planned.push(await planScope(admin, await loadScopeFields(admin, scope, { state }), fields, report));
    else
      for (const { label, name: key } of fields)
        report.refuse(
          errorAt(null, key, {
            message: `${label} is left out. The app has no access to this store's ${scope?.plural.toLowerCase() ?? name}. Allow it under “Advanced → Collections, pages and more”, and import again.`,
          }),
        );
  }
  if (planned.some(({ edits }) => edits.some((edit) => !edit.from && !opens(edit) && publishedParts(edit).length > 0)))
    report.note("A new public field also shows any values that Shopify already holds under its name.");
  return planned;
}
