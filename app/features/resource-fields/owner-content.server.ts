// Reading and saving one owner's own values.
import { z } from "zod";
import { withAddresses } from "~/features/content/addresses.server";
import { isOutdated, isSavedAlready, valuesFrom } from "~/features/content/values.server";
import { InvalidInput, NotFound, requireNoErrors, type FieldErrors } from "~/model/base/errors";
import { own } from "~/model/base/json";
import { indexMetafields, type MetafieldChange } from "~/model/base/metafield";
import { versionOf } from "~/model/base/version.server";
import { contentChanges, rowsFor } from "~/model/content/codec/content-changes.server";
import type { Problem } from "~/model/content/codec/decode";
import { idOf } from "~/model/content/definitions/ids";
import { fieldsOf, LAYERS_NAMESPACE, namesOf, type ResourceField } from "~/model/content/definitions/schema";
import { contentShape } from "~/model/content/definitions/schema-format";
import { metafieldKeysOf, ownerState } from "~/model/content/resource-fields/owner-state";
import { schedulesOf } from "~/model/content/schedules/schedules";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { otherLocales } from "~/model/content/translations/localize";
import { cellPath, tablesOf, type Content } from "~/model/content/values/tables";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { batched } from "~/platform/shopify/client/batched.server";
import { loadScopeFields, type ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { listMetafields } from "~/platform/shopify/metafields/read-metafields.server";
import { withTranslations } from "~/platform/shopify/metafields/read-translations.server";
import { excludedFields } from "~/platform/shopify/owners/excluded-fields.server";
import type { OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { gidOf, isGid, Resources, type Resource } from "~/platform/shopify/resources/resources.server";
import type { Scope } from "~/platform/shopify/resources/scopes.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { commit, type Proposal } from "~/store/commit.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { loadHolds } from "./holds.server";

/** An owner with all its metafields, and the fields of its scope. */
export interface OwnerContent extends ScopeFields {
  owner: Resource;
  /** Its own content. */
  content: ShopState;
}

export function ownerGone({ label }: Scope): NotFound {
  return new NotFound(`This ${label.toLowerCase()} doesn't exist. It may have been deleted.`);
}

/** Takes a GID or its number. It is one request for most shops, and another for Shopify's translations. */
export async function loadOwnerContent(
  given: Admin,
  scope: Scope,
  id: string,
  { isTranslated = true } = {},
): Promise<OwnerContent> {
  const admin = batched(given);
  const gid = gidOf(scope, id);
  if (!isGid(gid)) throw ownerGone(scope);
  const [context, summary, all] = await Promise.all([
    loadScopeFields(admin, scope),
    new Resources(admin, scope).find(gid),
    listMetafields(admin, gid),
  ]);
  if (!summary) throw ownerGone(scope);
  const read = { id: gid, metafields: indexMetafields(all) };
  const [{ metafields } = read] = isTranslated
    ? await withTranslations(admin, [read], context.fields.flatMap(namesOf), context.shopifyLocales)
    : [];
  return {
    ...context,
    owner: { ...summary, metafields },
    content: ownerState(context.state, context.fields, metafields),
  };
}

/** The metafields in which owners may hold their parts of live schedules. */
export function layerKeysIn(state: ShopState): string[] {
  return schedulesOf(state).flatMap(({ name, owners, status }) =>
    owners && status === "live" ? `${LAYERS_NAMESPACE}.${name}` : [],
  );
}

export function hasLayer({ metafields }: OwnerMetafields): boolean {
  return metafields.values().some(({ namespace }) => namespace === LAYERS_NAMESPACE);
}

/** What must be read of an owner to know its everyday values of these fields. A schedule's copy may be about any field. */
export function keysToRead({ state, shop, fields: all }: ScopeFields, fields: ResourceField[]): string[] {
  const layers = layerKeysIn(state);
  return [...metafieldKeysOf(layers.length > 0 ? all : fields, otherLocales(shop)), ...layers];
}

export interface OwnValues {
  value: Content;
  /** By field. A save is in conflict only where someone else has changed a field that it changes too. */
  versions: Record<string, string>;
  problems: Problem[];
}

export function ownValuesOf({ content, fields }: Pick<OwnerContent, "content" | "fields">): OwnValues {
  const all = fields.map((field) => ({ field, ...valuesFrom(decodeGlobal(content, field)) }));
  // An edit is also based on the form that the field had.
  const shapeOf = (field: ResourceField): unknown => [
    idOf(field),
    field.repeatable,
    fieldsOf(field).map(({ type }) => type),
  ];
  return {
    value: Object.fromEntries(all.flatMap(({ value }) => Object.entries(value))),
    versions: Object.fromEntries(all.map(({ field, version }) => [field.name, versionOf([version, shapeOf(field)])])),
    problems: all.flatMap(({ problems }) => problems),
  };
}

export const ownValuesShape = z.object({ value: contentShape, versions: z.record(z.string(), z.string()) });

/** The writes that store the tables which `input` has. Nothing where it is based on values that have changed since. */
export async function ownValueChanges(
  admin: Admin,
  current: OwnerContent,
  input: z.infer<typeof ownValuesShape>,
): Promise<MetafieldChange[] | undefined> {
  const { content, fields, scope, owner } = current;
  const edited = fields.filter((field) => tablesOf(field).some(({ name }) => own(input.value, name)));
  const known = new Set(edited.flatMap(tablesOf).map(({ name }) => name));
  if (Object.keys(input.value).some((name) => !known.has(name))) return undefined;
  const { versions } = ownValuesOf({ content, fields: edited });
  const errors: FieldErrors = {};
  const changed = new Map<ResourceField, MetafieldChange[]>();
  for (const field of edited) {
    const tables = decodeGlobal(content, field).filter(({ table }) => own(input.value, table.name));
    const given = Object.fromEntries(tables.map((decoded) => [decoded.table.name, rowsFor(decoded, input.value)]));
    if (isOutdated(field, given)) return undefined;
    const rows = await withAddresses(admin, tables, given);
    if (versions[field.name] !== own(input.versions, field.name)) {
      if (!(await withRendering(admin.shop, () => isSavedAlready(tables, rows)))) return undefined;
      continue;
    }
    try {
      changed.set(field, await withRendering(admin.shop, () => contentChanges(tables, rows)));
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      Object.assign(errors, error.errors);
    }
  }

  const written = [...changed].flatMap(([field, changes]) => (changes.length > 0 ? field : []));
  const filled = written.filter((field) => changed.get(field)?.some(({ value }) => value !== null));
  const excluded = await excludedFields(
    admin,
    scope,
    owner,
    filled.filter(({ appliesTo }) => appliesTo.length > 0),
  );
  const holds = await loadHolds(admin, scope.name);
  for (const field of written) {
    const notHere = `${field.label} doesn't apply to this ${scope.label.toLowerCase()}. Change its rules, or clear it.`;
    const fault = field.lock ?? holds.get(field.name) ?? (excluded.includes(field) && notHere);
    if (fault) errors[cellPath(fieldsOf(field)[0] ?? field)] = fault;
  }
  requireNoErrors(errors);
  return [...changed.values()].flat();
}

/** `plan` sees the owner as it is now, and may run more than once. Gives the owner as it is afterwards. */
export async function commitToOwner(
  admin: Admin,
  scope: Scope,
  id: string,
  plan: (current: OwnerContent) => Promise<{ own?: Proposal; references?: MetafieldChange[] }>,
  options?: Parameters<typeof loadOwnerContent>[3],
): Promise<OwnerContent> {
  const last = {} as { current: OwnerContent };
  const read = async (): Promise<ShopState> => (last.current = await loadOwnerContent(admin, scope, id, options)).state;
  const { state, metafields } = await commit(
    admin,
    async () => {
      const { owner, content } = last.current;
      const { own: proposal, references = [] } = await plan(last.current);
      return { owner, changes: references, own: proposal && { ...proposal, content } };
    },
    () => loadWritableState(admin, read),
  );
  const { owner, fields } = last.current;
  return { ...last.current, state, owner: { ...owner, metafields }, content: ownerState(state, fields, metafields) };
}
