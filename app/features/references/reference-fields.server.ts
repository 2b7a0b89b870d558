import { dequal } from "dequal";
import { z } from "zod";
import {
  Conflict,
  errorsAmong,
  InvalidInput,
  NotFound,
  requireNoErrors,
  type FieldErrors,
  type Versioned,
} from "~/model/base/errors";
import { checkName, checkNamespace } from "~/model/base/names";
import { versioned, versionOf } from "~/model/base/version.server";
import { withIdOf } from "~/model/content/definitions/ids";
import { namesOf, type ReferenceField, type Schema } from "~/model/content/definitions/schema";
import { referenceFieldShape } from "~/model/content/definitions/schema-format";
import { shiftedTokens } from "~/model/content/references/pins";
import { referenceFieldsIn, referenceKey } from "~/model/content/references/references";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { checkAppliesTo } from "~/model/content/rules/conditions";
import { schemaChanges, type ShopState } from "~/model/content/shop/shop-state";
import { checkTexts } from "~/model/content/shop/validate-definition";
import { lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { findScope, requireScope } from "~/platform/shopify/resources/scopes.server";
import { requirePins } from "~/projections/usage/commit-steps.server";
import { commit, NO_CHANGE } from "~/store/commit.server";
import { definitionsForReferenceField, findClashes } from "~/store/definitions.server";

/** A version of null creates the field. */
export const saveReferenceFieldShape = z.object({ value: referenceFieldShape, version: z.string().nullable() });
export const deleteReferenceFieldShape = z.object({ scope: z.string(), key: z.string(), version: z.string() });

// They are read by key, and Shopify takes at most 250 items in a list.
const MAX_FIELDS_PER_SCOPE = 250;

export function findReferenceField(schema: Schema, scope: string, key: string): ReferenceField | undefined {
  return referenceFieldsIn(schema, scope).find((field) => referenceKey(field) === key);
}

export function requireReferenceField(schema: Schema, scope: string, key: string): ReferenceField {
  const field = findReferenceField(schema, scope, key);
  if (!field) throw new NotFound(`There is no reference field called “${key}”. It may have been deleted.`);
  return field;
}

export function checkNewField(schema: Schema, field: ReferenceField): FieldErrors {
  const isTaken = findReferenceField(schema, field.scope, referenceKey(field));
  const isFull = referenceFieldsIn(schema, field.scope).length >= MAX_FIELDS_PER_SCOPE;
  const faults = {
    scope: !findScope(field.scope) && "Choose one of the listed kinds.",
    namespace: checkNamespace(field.namespace),
    name: checkName(field.name) ?? (isTaken && `${referenceKey(field)} exists already. Choose a different name.`),
    "": isFull && `There can be at most ${MAX_FIELDS_PER_SCOPE} reference fields of one kind. Delete one first.`,
  };
  return errorsAmong(faults);
}

function checkTargets({ globals }: Schema, field: ReferenceField, previous: ReferenceField | undefined): FieldErrors {
  const known = [...globals.map(({ name }) => name), ...(previous?.targets ?? [])];
  const unknown = field.targets.find((name) => !known.includes(name));
  return unknown === undefined ? {} : { targets: `“${unknown}” no longer exists. Untick it.` };
}

export async function saveReferenceField(
  admin: Admin,
  { value: input, version }: z.infer<typeof saveReferenceFieldShape>,
): Promise<Versioned<ReferenceField>> {
  const { definition: checked, errors } = checkTexts(input);
  const key = referenceKey(checked);
  const { state: saved } = await commit(admin, async (state) => {
    const { schema } = state;
    const previous = version === null ? undefined : requireReferenceField(schema, checked.scope, key);
    const next = withIdOf(previous, checked);
    if (dequal(previous, next)) return NO_CHANGE;
    if (previous && versionOf(previous) !== version) throw new Conflict(versioned(previous));
    const isOwnField = !previous && recordedFields(state, next.scope).flatMap(namesOf).includes(key);
    requireNoErrors({
      ...errors,
      ...checkTargets(schema, next, previous),
      ...errorsAmong({
        appliesTo: checkAppliesTo(next.appliesTo, findScope(next.scope)?.hasProduct),
        name: isOwnField && `${key} holds a value of its own on each ${next.scope}. Choose a different name.`,
      }),
      ...(!previous && checkNewField(schema, next)),
    });

    const [closed] = previous ? [] : await lackingAccess(admin, [requireScope(next.scope)]);
    if (closed)
      throw new InvalidInput({
        scope: `The app needs access to your ${closed.plural.toLowerCase()}. Save again and allow it.`,
      });
    const definitions = { before: [], after: previous ? [] : definitionsForReferenceField(state, next) };
    const [clash] = await findClashes(admin, definitions);
    if (clash)
      throw new InvalidInput({
        name: `The metafield ${key} is already defined as ${clash.type}. Choose another name.`,
      });
    const referenceFields = previous
      ? schema.referenceFields.map((field) => (field === previous ? next : field))
      : [...schema.referenceFields, next];
    return { changes: schemaChanges(state, { ...schema, referenceFields }) };
  });
  return versioned(requireReferenceField(saved.schema, checked.scope, key));
}

/** Without its field, nothing follows a reference, so one that goes by position must know its row by then. */
async function requirePinned(admin: Admin, state: ShopState, { scope, label }: ReferenceField): Promise<void> {
  if ((await lackingAccess(admin, [findScope(scope) ?? []].flat())).length > 0) return;
  const unpinned = shiftedTokens(state, { ...state, metafields: new Map(), schema: { ...state.schema, globals: [] } });
  await requirePins(admin, state, unpinned, `Prepare to delete ${label}`);
}

/** What owners have stored stays, so creating the field again brings it back. */
export async function deleteReferenceField(
  admin: Admin,
  { scope, key, version }: z.infer<typeof deleteReferenceFieldShape>,
): Promise<null> {
  await commit(admin, async (state) => {
    const field = findReferenceField(state.schema, scope, key);
    if (!field) return NO_CHANGE;
    if (versionOf(field) !== version)
      throw new InvalidInput({ "": `${field.label} has changed since you opened it. Reload the page first.` });
    await requirePinned(admin, state, field);
    const referenceFields = state.schema.referenceFields.filter((other) => other !== field);
    return { changes: schemaChanges(state, { ...state.schema, referenceFields }) };
  });
  return null;
}
