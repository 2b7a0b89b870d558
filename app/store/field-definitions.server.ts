// Shopify's definitions of resource fields. Unlike a global's, they are the truth, so a refusal fails the change.
import { dequal } from "dequal";
import { setTimeout as sleep } from "node:timers/promises";
import { InvalidInput } from "~/model/base/errors";
import { fullKey, splitKey, takesValuesAlong } from "~/model/base/metafield";
import type { OwnerField } from "~/model/content/custom-data/custom-fields";
import type { FieldEdit } from "~/model/content/edits/edit";
import { definitionsOf } from "~/model/content/resource-fields/shopify-definitions";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { findOwnerFields } from "~/platform/shopify/custom-data/custom-definitions.server";
import { requireScope, type Scope } from "~/platform/shopify/resources/scopes.server";
import { deleteDefinition, sendDefinitions, type DefinitionError } from "~/platform/shopify/writes/definitions.server";
import { deleteMetafields, type OwnedChange } from "~/platform/shopify/writes/metafields.server";
import { MAX_ITEMS } from "./commit-items.server";
import { eachItemBatch, type WriteJob } from "./items.server";

// Shopify deletes a definition's values in the background. With none left, nothing shows when it has finished.
const PURGE_GRACE_MS = 1000;

function sidesOf({ from, to }: FieldEdit): [OwnerField[], OwnerField[]] {
  return [from ? definitionsOf(from) : [], to ? definitionsOf(to) : []];
}

/** Whether one can be turned into the other. A type, a rating's scale and the entries that may be picked never change. */
function isSameDefinition(a: OwnerField, b: OwnerField): boolean {
  const fixedOf = ({ type, validations }: OwnerField): unknown[] => [
    type,
    validations.metaobject_definition_type,
    ...[validations.scale_min, validations.scale_max].map(Number),
  ];
  return fullKey(a) === fullKey(b) && dequal(fixedOf(a), fixedOf(b));
}

/** Those that an edit deletes, and those that it makes. One that is replaced is among both. */
export function changedDefinitions(edit: FieldEdit): Record<"removed" | "added", OwnerField[]> {
  const [before, after] = sidesOf(edit);
  const outside = (some: OwnerField[], others: OwnerField[]): OwnerField[] =>
    some.filter((a) => !others.some((b) => isSameDefinition(a, b)));
  return { removed: outside(before, after), added: outside(after, before) };
}

/** What can be changed in place. */
function settingsOf({ name, description, validations }: OwnerField): Record<string, unknown> {
  return {
    name,
    description: description ?? "",
    validations: Object.entries(validations)
      .sort()
      .map(([option, value]) => ({ name: option, value })),
  };
}

function accessOf({ isReadable, customerAccount }: Partial<OwnerField>): Record<string, unknown> {
  return { storefront: isReadable ? "PUBLIC_READ" : "NONE", customerAccount: customerAccount?.toUpperCase() ?? "NONE" };
}

function changedAmong(before: Record<string, unknown>, after: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(after).filter(([name, value]) => !dequal(value, before[name])));
}

/** Each kind of access is sent only where it changes, since others may have set the rest. */
function accessChange(before: Partial<OwnerField>, after: OwnerField): { access?: object } {
  const access = changedAmong(accessOf(before), accessOf(after));
  return Object.keys(access).length > 0 ? { access } : {};
}

function creationOf({ ownerType }: Scope, definition: OwnerField): object {
  const { namespace, key, type, isPinned, capabilities = [], categories } = definition;
  return {
    ...{ ownerType, namespace, key, type },
    ...settingsOf(definition),
    ...accessChange({}, definition),
    ...(isPinned && { pin: true }),
    ...(categories && { constraints: { key: "category", values: categories } }),
    ...(capabilities.length > 0 && {
      capabilities: Object.fromEntries(capabilities.map((name) => [name, { enabled: true }])),
    }),
  };
}

function requireAccepted(errors: (DefinitionError | undefined)[]): void {
  const error = errors.find(Boolean);
  if (!error) return;
  const isOfName = error.code === "RESERVED_NAMESPACE_KEY" || error.code === "TAKEN";
  throw new InvalidInput({ [isOfName ? "name" : ""]: `Shopify refused this field: ${error.message}` });
}

/** It is safe to repeat: one that exists with the same type counts as made. */
export async function addDefinitions(admin: Admin, scope: Scope, definitions: OwnerField[]): Promise<void> {
  const errors = await sendDefinitions(
    admin,
    "Create",
    definitions.map((definition) => creationOf(scope, definition)),
  );
  const refusedAs = (code: string): OwnerField[] =>
    definitions.filter((_definition, index) => errors[index]?.code === code);
  const existing = await findOwnerFields(admin, scope, refusedAs("TAKEN"));
  const isThere = (wanted: OwnerField): boolean =>
    existing.some((found) => fullKey(found) === fullKey(wanted) && found.type === wanted.type);
  const unpinned = refusedAs("PINNED_LIMIT_REACHED");
  requireAccepted(
    definitions.map((own, index) => (isThere(own) || unpinned.includes(own) ? undefined : errors[index])),
  );
  await updateDefinitions(admin, scope, existing, definitions);
  if (unpinned.length > 0)
    await addDefinitions(
      admin,
      scope,
      unpinned.map((own) => ({ ...own, isPinned: false })),
    );
}

/** Only what differs is sent, since Shopify refuses even an unchanged name for a standard definition. */
async function updateDefinitions(
  admin: Admin,
  { ownerType }: Scope,
  before: OwnerField[],
  after: OwnerField[],
): Promise<void> {
  const inputs = after.flatMap((next) => {
    const old = before.find((own) => fullKey(own) === fullKey(next));
    const changed = old ? { ...changedAmong(settingsOf(old), settingsOf(next)), ...accessChange(old, next) } : {};
    return Object.keys(changed).length > 0 ? { ownerType, namespace: next.namespace, key: next.key, ...changed } : [];
  });
  // A section goes on without a definition that was deleted in Shopify's admin.
  requireAccepted((await sendDefinitions(admin, "Update", inputs)).filter((error) => error?.code !== "NOT_FOUND"));
}

/** Takes away customers' access to them. */
export function closeDefinitions(admin: Admin, scope: Scope, definitions: OwnerField[]): Promise<void> {
  const closed = definitions.map((definition) => ({ ...definition, customerAccount: undefined }));
  return updateDefinitions(admin, scope, definitions, closed);
}

/** Creates and updates. Those that an edit removes have values, so its job deletes them. */
export async function defineFields(admin: Admin, edits: FieldEdit[]): Promise<void> {
  for (const edit of edits) {
    const scope = requireScope(edit.scope);
    const [before, after] = sidesOf(edit);
    const { removed, added } = changedDefinitions(edit);
    await addDefinitions(admin, scope, added);
    await updateDefinitions(
      admin,
      scope,
      before.filter((old) => !removed.some((own) => fullKey(own) === fullKey(old))),
      after,
    );
  }
}

/** The values of those that Shopify deletes only together with them must be gone already. */
export async function removeDefinitions(admin: Admin, { ownerType }: Scope, definitions: OwnerField[]): Promise<void> {
  for (const { namespace, key, type } of definitions)
    await deleteDefinition(admin, { ownerType, namespace, key, type });
  if (definitions.some(({ type }) => takesValuesAlong(type))) await sleep(PURGE_GRACE_MS);
}

/** Deletes the values that a job has saved in its items, ahead of their definitions. */
export async function clearValues(job: WriteJob, keys: string[]): Promise<void> {
  let due: Pick<OwnedChange, "ownerId" | "namespace" | "key">[] = [];
  for await (const items of keys.length > 0 ? eachItemBatch({ ...job.items, status: "pending" }, BATCH_SIZE) : []) {
    due.push(
      ...items.filter(({ key }) => keys.includes(key)).map(({ ownerId, key }) => ({ ownerId, ...splitKey(key) })),
    );
    if (due.length < MAX_ITEMS) continue;
    await deleteMetafields(job.admin, due);
    due = [];
  }
  await deleteMetafields(job.admin, due);
}
