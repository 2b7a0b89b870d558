import { dequal } from "dequal";
import { fullKey } from "~/model/base/metafield";
import { metafieldTypeFor, validationsFor } from "~/model/content/cells";
import {
  globalMetafield,
  referenceMetafield,
  type GlobalDefinition,
  type ReferenceField,
} from "~/model/content/schema";
import { storedGlobal, type ShopState } from "~/model/content/shop-state";
import { tablesOf } from "~/model/content/tables";
import { log } from "~/platform/runtime/log.server";
import { lackingAccess } from "~/platform/shopify/access-scopes.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import {
  createDefinition,
  deleteDefinition,
  findDefinitions,
  listDefinitions,
  type MetafieldDefinition,
} from "~/platform/shopify/metafield-definitions.server";
import { findScope } from "~/platform/shopify/scopes.server";
import { setMetafields } from "~/platform/shopify/writes/metafields.server";

const MAX_DEFINITIONS = 256;

/** None in Accentuate syntax or over a value of another type: a definition retypes values, which breaks themes. */
export function definitionsForGlobal(state: ShopState, global: GlobalDefinition): MetafieldDefinition[] {
  if (state.schema.syntax !== "native") return [];
  const metafields = tablesOf(global).flatMap((table) => [
    ...(table.hasRowKeys ? [{ key: table.name, name: table.label, type: "json" }] : []),
    ...table.fields.map((field) => ({
      key: field.name,
      name: field.label,
      type: metafieldTypeFor(field, table.repeatable, "native"),
      validations: validationsFor(field, table.repeatable),
    })),
  ]);
  return metafields
    .filter(({ key, type }) => (storedGlobal(state, key)?.type ?? type) === type)
    .map((definition) => ({ ownerType: "SHOP", ...globalMetafield(definition.key), ...definition }));
}

export function definitionsForReferenceField({ schema }: ShopState, field: ReferenceField): MetafieldDefinition[] {
  const ownerType = findScope(field.scope)?.ownerType;
  if (!ownerType || schema.syntax !== "native" || field.namespace === "accentuate") return [];
  return [{ ownerType, ...referenceMetafield(field), name: field.label, type: "json" }];
}

function isSameMetafield(a: MetafieldDefinition, b: MetafieldDefinition): boolean {
  return a.ownerType === b.ownerType && fullKey(a) === fullKey(b);
}

function without(definitions: MetafieldDefinition[], others: MetafieldDefinition[]): MetafieldDefinition[] {
  // Definitions that were read from Shopify come without their validations, and match by type alone.
  const isAlike = (a: MetafieldDefinition, b: MetafieldDefinition): boolean =>
    a.type === b.type && (!a.validations || !b.validations || dequal(a.validations, b.validations));
  return definitions.filter((a) => !others.some((b) => isSameMetafield(a, b) && isAlike(a, b)));
}

export interface DefinitionChange {
  before: MetafieldDefinition[];
  after: MetafieldDefinition[];
}

async function listLike(admin: Admin, definitions: MetafieldDefinition[]): Promise<MetafieldDefinition[]> {
  const ownerTypes = new Set(definitions.map(({ ownerType }) => ownerType));
  return (await Promise.all([...ownerTypes].map((ownerType) => listDefinitions(admin, ownerType)))).flat();
}

/** Someone else's definitions that would make Shopify refuse the app's values. */
export async function findClashes(admin: Admin, { before, after }: DefinitionChange): Promise<MetafieldDefinition[]> {
  return without(await findDefinitions(admin, without(after, before)), [...before, ...after]);
}

/** Values work without a definition, and a shop can have only 256, so a failure here doesn't fail the save. */
export async function syncDefinitions(admin: Admin, { before, after }: DefinitionChange): Promise<void> {
  try {
    for (const definition of without(before, after)) await deleteDefinition(admin, definition);
    for (const definition of without(after, before)) await createDefinition(admin, definition);
  } catch (error) {
    log.warn({ shop: admin.shop, reason: String(error) }, "Couldn't update the metafield definitions");
  }
}

/** Makes way for values of another type. Their new definitions follow the write, except those that it needs. */
export async function syncRetyped(admin: Admin, { before, after }: DefinitionChange): Promise<void> {
  const retyped = without(after, before);
  for (const old of before.filter((a) => retyped.some((b) => isSameMetafield(a, b))))
    await deleteDefinition(admin, old);
  await syncDefinitions(admin, { before: [], after: retyped.filter(({ validations }) => validations?.length) });
}

/** Undoes `syncRetyped` after Shopify has refused the new values, with the old ones that went with their definitions. */
export async function restoreRetyped(
  admin: Admin,
  state: ShopState,
  { before, after }: DefinitionChange,
): Promise<void> {
  await syncDefinitions(admin, { before: after, after: before });
  const purged = without(before, after).flatMap(
    ({ key, type }) => (type.endsWith("_reference") && storedGlobal(state, key)) || [],
  );
  await setMetafields(
    admin,
    purged.map((stored) => ({ ...stored, ownerId: state.shopId, compareDigest: null, errorPath: "" })),
  );
}

/** Those that the app would create and that Shopify has room for. */
export async function findMissingDefinitions(admin: Admin, state: ShopState): Promise<MetafieldDefinition[]> {
  const { referenceFields } = state.schema;
  const closed = await lackingAccess(
    admin,
    referenceFields.flatMap(({ scope }) => findScope(scope) ?? []),
  );
  const wanted = [
    ...state.schema.globals.flatMap((global) => definitionsForGlobal(state, global)),
    ...referenceFields
      .filter(({ scope }) => !closed.some(({ name }) => name === scope))
      .flatMap((field) => definitionsForReferenceField(state, field)),
  ];
  const existing = await listLike(admin, wanted);
  const isMissing = (definition: MetafieldDefinition): boolean =>
    !existing.some((other) => isSameMetafield(definition, other));
  const withRoom = (): MetafieldDefinition[] =>
    [...Map.groupBy(wanted.filter(isMissing), ({ ownerType }) => ownerType)].flatMap(([ownerType, definitions]) => {
      const room = MAX_DEFINITIONS - existing.filter((other) => other.ownerType === ownerType).length;
      return definitions.slice(0, Math.max(0, room));
    });
  // The list may lag.
  existing.push(...(await findDefinitions(admin, withRoom())));
  return withRoom();
}
