import { themeCodeForReferenceField, type ThemeCode } from "~/features/theme-code/theme-code.server";
import type { Versioned } from "~/model/base/errors";
import type { ScopeSummary } from "~/model/base/resource";
import { versioned } from "~/model/base/version.server";
import { referenceKey } from "~/model/content/references/references";
import { blankReferenceField, type ReferenceField, type Schema } from "~/model/content/definitions/schema";
import type { ReadOnlyReason } from "~/model/content/shop/shop-state";
import { accessNeededFor, type AccessNeeded } from "~/platform/shopify/access/require-access.server";
import { lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { findScope, requireScope, SCOPES, summarizeScope } from "~/platform/shopify/resources/scopes.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { requireReferenceField } from "./reference-fields.server";

export interface ReferenceFieldSummary {
  scope: string;
  key: string;
  label: string;

  description: string;
}

function summarizeReferenceField({ globals }: Schema, field: ReferenceField): ReferenceFieldSummary {
  const targets = field.targets.map(
    (target) => globals.find(({ name }) => name === target)?.label ?? `${target} (deleted)`,
  );
  const description = `On ${(findScope(field.scope)?.plural ?? field.scope).toLowerCase()}, pointing at ${targets.join(", ") || "any global content"}`;
  return { scope: field.scope, key: referenceKey(field), label: field.label, description };
}

export interface ReferenceFieldsPage {
  readOnly: ReadOnlyReason | null;
  fields: ReferenceFieldSummary[];
}

export async function loadReferenceFieldsPage(admin: Admin): Promise<ReferenceFieldsPage> {
  const { schema, readOnly } = await loadShopState(admin);
  return { readOnly, fields: schema.referenceFields.map((field) => summarizeReferenceField(schema, field)) };
}

export interface ReferenceFieldPage {
  readOnly: ReadOnlyReason | null;
  /** A version of null marks a field that is being created. */
  field: Versioned<ReferenceField> | { value: ReferenceField; version: null };
  globals: { name: string; label: string }[];
  scopes: ScopeSummary[];
  accessNeeded: AccessNeeded[];
  themeCode: ThemeCode | null;
}

export async function loadReferenceFieldPage(
  admin: Admin,
  scopeName: string | undefined,
  key?: string,
): Promise<ReferenceFieldPage> {
  const { name: scope } = requireScope(scopeName);
  const state = await loadShopState(admin);
  const { schema, readOnly } = state;
  const field = key ? requireReferenceField(schema, scope, key) : undefined;
  return {
    readOnly,
    field: field ? versioned(field) : { value: blankReferenceField(scope, schema.syntax), version: null },
    globals: schema.globals.map(({ name, label }) => ({ name, label })),
    accessNeeded: field ? [] : (await lackingAccess(admin, SCOPES)).map(accessNeededFor),
    scopes: SCOPES.map(summarizeScope),
    themeCode: field ? themeCodeForReferenceField(state, field, await loadShopDetails(admin)) : null,
  };
}
