import {
  findDefinition,
  findMetafield,
  OWNER_KINDS,
  ownerTypeOf,
  removeMetafield,
} from "../../metafields/metafield-store.ts";
import { checkNames, isAnotherApps, resolveNamespace, type Refusal } from "../../metafields/names.ts";
import { meetsDefinition, withDefinitionIds } from "../../metafields/validations.ts";
import { normaliseValue } from "../../metafields/value-types.ts";
import { gid, nextId, type MetafieldDefinition, type Resource, type ShopData } from "../../shops/shop.ts";
import { sendWebhook } from "../../webhooks.ts";
import { requireAccess, requireWriteAccess } from "../access.ts";
import { checkValueType } from "../check-value-type.ts";
import { PAGE_ARGS, paginate, type PageArgs } from "../connection.ts";
import { requireImplemented, type Context, type Resolvers } from "../context.ts";
import { isListed } from "../../shops/list-index.ts";

type Identifier = Pick<MetafieldDefinition, "ownerType" | "namespace" | "key">;
type DefinitionInput = Identifier & Pick<MetafieldDefinition, "name" | "type"> & Partial<MetafieldDefinition>;
type ListArgs = PageArgs & Pick<Identifier, "ownerType"> & Partial<Identifier>;

const MAX_PER_OWNER_TYPE = 256;
// Shopify deletes the values in the background. The sandbox takes whatever is there by then.
const PURGE_DELAY_MS = 200;
const INPUTS = ["ownerType", "namespace", "key", "name", "description", "type", "validations", "pin", "access"];

function ownersOf(shop: ShopData, { ownerType }: Identifier): Resource[] {
  return [...shop.resources.values()].filter((resource) => ownerTypeOf(resource) === ownerType);
}

function kindOf({ ownerType }: Pick<Identifier, "ownerType">): string {
  return OWNER_KINDS.find((kind) => kind.toUpperCase() === ownerType) ?? ownerType;
}

function check(definition: MetafieldDefinition, { shop, caller }: Context): Refusal | undefined {
  const badName = checkNames(definition.namespace, definition.key, caller.appId);
  if (badName) return { ...badName, code: badName.code?.startsWith("TOO_") ? badName.code : "INVALID_CHARACTER" };
  if (definition.name.trim() === "") return { at: "name", code: "BLANK", message: "Name can't be blank" };
  for (const at of ["name", "description"] as const) {
    if ((definition[at]?.length ?? 0) > 255) return { at, code: "TOO_LONG", message: `${at} is too long` };
  }
  const badType = checkValueType(definition);
  if (badType) return badType;
  if (findDefinition(shop, definition.ownerType, definition)) {
    return { at: "key", code: "TAKEN", message: `Key is in use on the '${definition.namespace}' namespace.` };
  }
  if (shop.definitions.filter(({ ownerType }) => ownerType === definition.ownerType).length >= MAX_PER_OWNER_TYPE) {
    const message = `Stores can only have ${MAX_PER_OWNER_TYPE} definitions for each store resource.`;
    return { code: "RESOURCE_TYPE_LIMIT_EXCEEDED", message };
  }
  return undefined;
}

/** A new definition takes over the values that fit it, which changes how a theme must read them. */
function retypeValues(shop: ShopData, definition: MetafieldDefinition): void {
  for (const owner of ownersOf(shop, definition)) {
    const metafield = findMetafield(owner, definition);
    const value = metafield && normaliseValue(definition.type, metafield.value, shop);
    if (metafield && value !== undefined && meetsDefinition(shop, { type: definition.type, value }, definition))
      Object.assign(metafield, { type: definition.type, value });
  }
}

function announce(
  { platform, shop }: Context,
  event: string,
  { id, namespace, key, ownerType, type }: MetafieldDefinition,
): void {
  const payload = { id: gid("MetafieldDefinition", id), namespace, key, owner_type: ownerType, type_name: type };
  if (shop.installation?.scopes.includes("read_content"))
    void sendWebhook(platform, shop, { topic: `metafield_definitions/${event}`, payload });
}

export const definitionResolvers: Resolvers = {
  QueryRoot: {
    metafieldDefinitions: (_root, args: ListArgs, { shop, caller }) => {
      requireAccess(caller, kindOf(args), "metafieldDefinitions");
      requireImplemented(
        args,
        [...PAGE_ARGS, "ownerType", "namespace", "key", "pinnedStatus", "sortKey"],
        "definitions",
      );
      const found = shop.definitions.filter((definition) =>
        (["ownerType", "namespace", "key"] as const).every((name) => !args[name] || args[name] === definition[name]),
      );
      return paginate(
        found.filter(({ id }) => isListed(shop, id)),
        args,
        ({ id }) => ["", id],
      );
    },
    metafieldDefinition: (_root, args: { identifier: Identifier }, { shop, caller }) => {
      requireImplemented(args, ["identifier"], "metafieldDefinition");
      requireAccess(caller, kindOf(args.identifier), "metafieldDefinition");
      return findDefinition(shop, args.identifier.ownerType, args.identifier);
    },
  },
  MetafieldDefinition: {
    id: ({ id }: MetafieldDefinition) => gid("MetafieldDefinition", id),
    type: ({ type }: MetafieldDefinition) => ({ name: type }),
    metafieldsCount: (definition: MetafieldDefinition, _args, { shop }) =>
      ownersOf(shop, definition).filter((owner) => findMetafield(owner, definition)).length,
  },
  Mutation: {
    metafieldDefinitionCreate: (_root, { definition: input }: { definition: DefinitionInput }, context) => {
      requireImplemented(input, INPUTS, "metafieldDefinitionCreate");
      const { shop, caller } = context;
      requireWriteAccess(caller, kindOf(input), "metafieldDefinitionCreate");
      const namespace = resolveNamespace(input.namespace, caller.appId);
      const definition = {
        description: null,
        ...input,
        namespace,
        validations: withDefinitionIds(shop, input.validations ?? []),
        id: nextId(shop),
      };
      const refusal = check(definition, context);
      if (refusal) {
        const field = ["definition", ...(refusal.at ? [refusal.at] : [])];
        return { createdDefinition: null, userErrors: [{ ...refusal, field, elementIndex: null }] };
      }
      shop.definitions.push(definition);
      retypeValues(shop, definition);
      announce(context, "create", definition);
      return { createdDefinition: definition, userErrors: [] };
    },
    metafieldDefinitionDelete: (
      _root,
      args: { id?: string; identifier?: Identifier; deleteAllAssociatedMetafields?: boolean },
      context,
    ) => {
      const { shop, caller, platform } = context;
      const definition = args.identifier
        ? findDefinition(shop, args.identifier.ownerType, args.identifier)
        : shop.definitions.find(({ id }) => gid("MetafieldDefinition", id) === args.id);
      const refuse = (code: string, message: string): object => ({
        deletedDefinitionId: null,
        userErrors: [{ field: ["id"], code, message }],
      });
      if (!definition) return refuse("NOT_FOUND", "Definition not found.");
      requireWriteAccess(caller, kindOf(definition), "metafieldDefinitionDelete");
      if (isAnotherApps(definition.namespace, caller.appId))
        return refuse("APP_CONFIG_MANAGED", "Another app owns this definition.");
      if (definition.namespace.startsWith("app--") && !args.deleteAllAssociatedMetafields)
        return refuse(
          "RESERVED_NAMESPACE_ORPHANED_METAFIELDS",
          "Deleting a definition in a reserved namespace requires deleting its metafields.",
        );
      if (definition.type.endsWith("_reference") && !args.deleteAllAssociatedMetafields) {
        return refuse("REFERENCE_TYPE_DELETION_ERROR", "Deleting a reference type requires deleting its metafields.");
      }
      shop.definitions = shop.definitions.filter((other) => other !== definition);
      if (args.deleteAllAssociatedMetafields) {
        setTimeout(() => {
          for (const owner of ownersOf(shop, definition)) removeMetafield(owner, definition);
          platform.shops.saveSoon(shop);
        }, PURGE_DELAY_MS);
      }
      announce(context, "delete", definition);
      return { deletedDefinitionId: gid("MetafieldDefinition", definition.id), userErrors: [] };
    },
  },
};
