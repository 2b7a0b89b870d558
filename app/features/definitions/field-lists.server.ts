import { globalsPageOf, type GlobalsPage } from "~/features/content/pages.server";
import { progressByLanguage, type LanguageProgress } from "~/features/translations/translation-pages.server";
import type { ScopeSummary } from "~/model/base/resource";
import {
  CUSTOMER_ACCESS_LABELS,
  namesOf,
  usualNamespace,
  type ResourceField,
} from "~/model/content/definitions/schema";
import { publicFields } from "~/model/content/edits/effects";
import { everydayOf } from "~/model/content/layers/layers.server";
import { MAX_DEFINITIONS, takenNames } from "~/model/content/resource-fields/check-field";
import type { FieldInput } from "~/model/content/resource-fields/field-input";
import { accessOf } from "~/model/content/resource-fields/open-fields";
import { criteriaOf, describeCriteria } from "~/model/content/rules/conditions";
import type { ReadOnlyReason } from "~/model/content/shop/shop-state";
import { FIELD_TEMPLATES, type Template } from "~/model/content/templates/templates";
import { findFieldType } from "~/model/field-types";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadScopeFields, type ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { requireScope, SCOPES, summarizeScope, type Scope } from "~/platform/shopify/resources/scopes.server";

export interface FieldSummary {
  key: string;
  label: string;
  /** Such as "Text" or "Section with rows". */
  shape: string;
  detail: string;
  isPrivate: boolean;
  isLocked: boolean;
  /** What customers may do with it, in words. */
  customerAccess?: string;
}

export interface FieldList {
  readOnly: ReadOnlyReason | null;
  scope: ScopeSummary;
  scopes: ScopeSummary[];
  fields: FieldSummary[];
  /** Those whose names are free. */
  templates: (Pick<Template, "title" | "description"> & { value: FieldInput })[];
  /** How many more definitions Shopify allows. */
  room: number;
}

function summarizeField(field: ResourceField): FieldSummary {
  const type = field.kind === "field" && (field.lock ? field.shopify?.type : findFieldType(field.type)?.label);
  const shape = type
    ? `${type}${field.repeatable ? ", list" : ""}`
    : field.repeatable
      ? "Section with rows"
      : "Section";
  const parts = field.kind === "section" && field.fields.map(({ label }) => label).join(", ");
  const narrowed = field.appliesTo.length > 0 && `Only for ${describeCriteria(criteriaOf(field.appliesTo))}`;
  const access = accessOf(field);
  return {
    key: field.name,
    label: field.label,
    shape,
    detail: [field.name, parts, narrowed].filter(Boolean).join(" · "),
    isPrivate: publicFields({ globals: [field] }).length === 0,
    isLocked: field.lock !== undefined,
    customerAccess: access && CUSTOMER_ACCESS_LABELS[access],
  };
}

function fieldListOf(context: ScopeFields): FieldList {
  const { state, scope, fields, definitionCount } = context;
  const namespace = usualNamespace(state.schema.syntax);
  const taken = takenNames(context, namespace);
  const isOffered = ({ definition }: (typeof FIELD_TEMPLATES)[number]): boolean =>
    scope.name === "product" && !state.readOnly && !namesOf(definition).some((name) => taken.includes(name));
  return {
    readOnly: state.readOnly,
    scope,
    scopes: SCOPES.map(summarizeScope),
    fields: fields.map(summarizeField),
    templates: FIELD_TEMPLATES.filter(isOffered).map(({ definition, ...template }) => ({
      ...template,
      value: { ...definition, scope: scope.name, namespace, appliesTo: [] },
    })),
    room: Math.max(MAX_DEFINITIONS - definitionCount, 0),
  };
}

export async function loadFieldList(admin: Admin, scope: Scope): Promise<FieldList> {
  return fieldListOf(await loadScopeFields(admin, scope));
}

export async function loadContentPage(
  admin: Admin,
): Promise<GlobalsPage & { languages: LanguageProgress[]; own: FieldList }> {
  const context = await loadScopeFields(admin, requireScope("product"));
  const { state, shop } = context;
  return { ...globalsPageOf(state), languages: progressByLanguage(everydayOf(state), shop), own: fieldListOf(context) };
}
