import { checkUnused } from "../../../definitions/collection-conditions.ts";
import { isAnotherApps, isShopifys } from "../../../metafields/names.ts";
import { takeFault } from "../../../shops/faults.ts";
import {
  addMetaobjectDefinition,
  definitionOfType,
  entriesOfType,
  removeEntry,
  resolveType,
  setValues,
} from "../../../shops/metaobjects.ts";
import { timestamp, type MetafieldDefinition, type MetaobjectDefinition, type ShopData } from "../../../shops/shop.ts";
import { REVIEW_TYPE, reviewDefinition } from "../../../definitions/product-reviews.ts";
import { requireAccess, requireAccessToType } from "../../access.ts";
import { inBackground } from "../../background.ts";
import { notImplemented, requireGid, requireImplemented, type Context, type Resolvers } from "../../context.ts";
import { removeDefinition, removeValues } from "../definitions/delete.ts";
import {
  checkIdentifier,
  checkLength,
  NOT_AUTHORIZED,
  NOT_FOUND,
  refusal,
  REFUSED,
  userError,
  type UserError,
} from "./errors.ts";
import {
  changesOf,
  checkChanges,
  creationsOf,
  fieldsAfter,
  type FieldChange,
  type FieldInput,
  type FieldOperation,
} from "./field-operations.ts";

interface Input<Field> {
  name?: string | null;
  description?: string | null;
  displayNameKey?: string | null;
  access?: {
    admin?: MetaobjectDefinition["admin"] | null;
    storefront?: MetaobjectDefinition["storefront"] | null;
  } | null;
  capabilities?: Partial<Record<"publishable" | "translatable", { enabled: boolean } | null>> | null;
  fieldDefinitions?: Field[] | null;
  resetFieldOrder?: boolean | null;
}

type Draft = Pick<MetaobjectDefinition, "type" | "name" | "fields"> & Partial<MetaobjectDefinition>;

const MAX_DEFINITIONS = 128;

/** Nothing for a type of the merchant's. */
const appOf = (type: string): string | undefined => /^app--\d+/.exec(type)?.[0];

function checkAllowed(type: string, mutation: string, { shop, caller }: Context): UserError | undefined {
  if (!appOf(type)) requireAccess(caller, `Mutation.${mutation}`, mutation);
  if (isAnotherApps(type, caller.appId) || isShopifys(type) || type === REVIEW_TYPE) return NOT_AUTHORIZED;
  return takeFault(shop.faults, "refuseWrites") ? REFUSED : undefined;
}

function siblingsOf(shop: ShopData, { type }: Draft): MetaobjectDefinition[] {
  return shop.metaobjectDefinitions.filter((other) => other.type !== type && appOf(other.type) === appOf(type));
}

function draftOf(shop: ShopData, before: Draft, input: Input<unknown>, changes: FieldChange[]): Draft {
  const { name, description, displayNameKey, access, capabilities, resetFieldOrder } = input;
  requireImplemented(access ?? {}, ["admin", "storefront"], "a metaobject definition's access");
  requireImplemented(capabilities ?? {}, ["publishable", "translatable"], "a metaobject definition's capabilities");
  return {
    ...before,
    name: name ?? before.name,
    ...(description !== undefined && { description }),
    ...(displayNameKey !== undefined && { displayNameKey }),
    ...(access?.admin && { admin: access.admin }),
    ...(access?.storefront && { storefront: access.storefront }),
    ...(capabilities?.publishable && { isPublishable: capabilities.publishable.enabled }),
    ...(capabilities?.translatable && { isTranslatable: capabilities.translatable.enabled }),
    fields: fieldsAfter(shop, before.fields, changes, resetFieldOrder === true),
    updatedAt: timestamp(),
  };
}

function checkSettings(shop: ShopData, draft: Draft): UserError | undefined {
  const { type, name, description, displayNameKey, admin, fields } = draft;
  if (admin && !appOf(type)) {
    const message = "Admin access can only be specified on metaobject definitions that have an app-reserved type.";
    return userError(["definition", "access", "admin"], "ADMIN_ACCESS_INPUT_NOT_ALLOWED", message);
  }
  if (displayNameKey != null && !fields.some(({ key }) => key === displayNameKey)) {
    const message = `Field definition "${displayNameKey}" does not exist`;
    return userError(["definition", "displayNameKey"], "UNDEFINED_OBJECT_FIELD", message);
  }
  if (siblingsOf(shop, draft).some((other) => other.name.toLowerCase() === name.toLowerCase()))
    return userError(["definition", "name"], "TAKEN", "Name has already been taken");
  return (
    checkLength(["definition", "name"], "Name", name, 1) ??
    checkLength(["definition", "description"], "Description", description ?? "", 0)
  );
}

function checkNew(shop: ShopData, draft: Draft): UserError | undefined {
  if (definitionOfType(shop, draft.type))
    return userError(["definition", "type"], "TAKEN", "Type has already been taken");
  // Shopify Plus doubles the merchant's allowance, but not an app's.
  const limit = MAX_DEFINITIONS * (shop.plan === "plus" && !draft.type.startsWith("app--") ? 2 : 1);
  if (siblingsOf(shop, draft).length >= limit)
    return userError(
      ["definition"],
      "MAX_DEFINITIONS_EXCEEDED",
      `Total definition count exceeds the limit of ${limit}`,
    );
  return checkIdentifier(["definition", "type"], "Type", draft.type, 3, 255);
}

function fitEntries(shop: ShopData, { type, fields, isPublishable }: MetaobjectDefinition): void {
  const keys = new Set(fields.map(({ key }) => key));
  for (const entry of entriesOfType(shop, type)) {
    setValues(entry, Object.fromEntries(Object.entries(entry.values).filter(([key]) => keys.has(key))));
    if (!isPublishable) entry.status = "ACTIVE";
  }
}

function pointingAt(shop: ShopData, id: string): MetafieldDefinition[] {
  return shop.definitions.filter(({ validations }) =>
    validations.some(({ name, value }) => name === "metaobject_definition_id" && value === id),
  );
}

function find(shop: ShopData, id: string): MetaobjectDefinition | undefined {
  requireGid(id);
  return shop.metaobjectDefinitions.find((definition) => definition.id === id);
}

export const metaobjectDefinitionResolvers: Resolvers = {
  Mutation: {
    standardMetaobjectDefinitionEnable(_root, { type }: { type: string }, { shop, caller }) {
      if (type !== REVIEW_TYPE) throw notImplemented(`the standard definition “${type}”`);
      requireAccessToType(caller, type, "standardMetaobjectDefinitionEnable");
      const details = { ...reviewDefinition(), createdAt: timestamp(), appId: caller.appId };
      const definition = definitionOfType(shop, type) ?? addMetaobjectDefinition(shop, details);
      return { metaobjectDefinition: definition, userErrors: [] };
    },
    metaobjectDefinitionCreate(
      _root,
      { definition: input }: { definition: Input<FieldInput> & { type: string } },
      context,
    ) {
      const { shop, caller } = context;
      const [type, changes] = [resolveType(input.type, caller.appId), creationsOf(input.fieldDefinitions ?? [])];
      const draft = draftOf(shop, { type, name: type, fields: [] }, input, changes);
      const error =
        checkAllowed(type, "metaobjectDefinitionCreate", context) ??
        checkNew(shop, draft) ??
        checkSettings(shop, draft);
      const errors = error ? [error] : checkChanges(shop, [], changes);
      if (errors.length > 0) return refusal(...errors);
      const created = addMetaobjectDefinition(shop, { ...draft, createdAt: timestamp(), appId: caller.appId });
      return { metaobjectDefinition: created, userErrors: [] };
    },
    metaobjectDefinitionUpdate(
      _root,
      { id, definition: input }: { id: string; definition: Input<FieldOperation> },
      context,
    ) {
      const { shop } = context;
      const definition = find(shop, id);
      if (!definition) return refusal(NOT_FOUND);
      const forbidden = checkAllowed(definition.type, "metaobjectDefinitionUpdate", context);
      const changes = changesOf(input.fieldDefinitions ?? []);
      const errors = forbidden ? [forbidden] : checkChanges(shop, definition.fields, changes);
      if (errors.length > 0) return refusal(...errors);
      const draft = draftOf(shop, definition, input, changes);
      const error = checkSettings(shop, draft);
      if (error) return refusal(error);
      fitEntries(shop, Object.assign(definition, draft));
      return { metaobjectDefinition: definition, userErrors: [] };
    },
    metaobjectDefinitionDelete(_root, { id }: { id: string }, context) {
      const { shop } = context;
      const definition = find(shop, id);
      if (!definition) return refusal(NOT_FOUND);
      const forbidden = checkAllowed(definition.type, "metaobjectDefinitionDelete", context);
      if (forbidden) return refusal(forbidden);
      if (shop.faults.refuseTypeDeletions) return refusal(REFUSED);
      const inUse = pointingAt(shop, id)
        .map((dependent) => checkUnused(shop, dependent))
        .find(Boolean);
      if (inUse) return refusal(userError(["id"], "REFERENCE_EXISTS_ERROR", inUse.message));
      for (const entry of entriesOfType(shop, definition.type)) removeEntry(shop, entry);
      shop.metaobjectDefinitions = shop.metaobjectDefinitions.filter((other) => other !== definition);
      inBackground(context, () => {
        for (const dependent of pointingAt(shop, id)) {
          removeDefinition(dependent, context);
          removeValues(shop, dependent);
        }
      });
      return { deletedId: id, userErrors: [] };
    },
  },
};
