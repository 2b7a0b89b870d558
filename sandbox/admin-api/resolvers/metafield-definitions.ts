import {
  findDefinition,
  findMetafield,
  OWNER_KINDS,
  ownerTypeOf,
  removeMetafield,
} from "../../metafields/metafield-store.ts";
import { checkNames, resolveNamespace, type Refusal } from "../../metafields/names.ts";
import { requiredValidations } from "../../metafields/validations.ts";
import { isKnownType, LEGACY_TYPES, normaliseValue } from "../../metafields/value-types.ts";
import { gid, nextId, type MetafieldDefinition, type Resource, type ShopData } from "../../shops/shop.ts";
import { requireAccess, requireWriteAccess } from "../access.ts";
import { PAGE_ARGS, paginate, type PageArgs } from "../connection.ts";
import { requireImplemented, type Context, type Resolvers } from "../context.ts";

type Identifier = Pick<MetafieldDefinition, "ownerType" | "namespace" | "key">;
type DefinitionInput = Identifier & Pick<MetafieldDefinition, "name" | "type"> & Partial<MetafieldDefinition>;
type ListArgs = PageArgs & Pick<Identifier, "ownerType"> & Partial<Identifier>;

const MAX_PER_OWNER_TYPE = 256;
const INPUTS = ["ownerType", "namespace", "key", "name", "description", "type", "validations", "pin"];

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
  if (!isKnownType(definition.type) || LEGACY_TYPES.includes(definition.type)) {
    return { at: "type", code: "INCLUSION", message: `Type name ${definition.type} is not a valid type.` };
  }
  const validations = definition.validations.map(({ name }) => name);
  const required = requiredValidations(definition.type);
  requireImplemented(
    Object.fromEntries(validations.map((name) => [name, true])),
    required,
    "a definition's validations",
  );
  if (!required.every((name) => validations.includes(name))) {
    return { at: "validations", code: "INVALID_OPTION", message: `Validations requires ${required.join(" and ")}.` };
  }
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
    if (metafield && value !== undefined) Object.assign(metafield, { type: definition.type, value });
  }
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
      return paginate(found, args, ({ id }) => ["", id]);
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
      const definition = { description: null, validations: [], ...input, namespace, id: nextId(shop) };
      const refusal = check(definition, context);
      if (refusal) {
        const field = ["definition", ...(refusal.at ? [refusal.at] : [])];
        return { createdDefinition: null, userErrors: [{ ...refusal, field, elementIndex: null }] };
      }
      shop.definitions.push(definition);
      retypeValues(shop, definition);
      return { createdDefinition: definition, userErrors: [] };
    },
    metafieldDefinitionDelete: (
      _root,
      args: { id?: string; identifier?: Identifier; deleteAllAssociatedMetafields?: boolean },
      { shop },
    ) => {
      const definition = args.identifier
        ? findDefinition(shop, args.identifier.ownerType, args.identifier)
        : shop.definitions.find(({ id }) => gid("MetafieldDefinition", id) === args.id);
      const refuse = (code: string, message: string): object => ({
        deletedDefinitionId: null,
        userErrors: [{ field: ["id"], code, message }],
      });
      if (!definition) return refuse("NOT_FOUND", "Definition not found.");
      if (definition.type.endsWith("_reference") && !args.deleteAllAssociatedMetafields) {
        return refuse("REFERENCE_TYPE_DELETION_ERROR", "Deleting a reference type requires deleting its metafields.");
      }
      shop.definitions = shop.definitions.filter((other) => other !== definition);
      if (args.deleteAllAssociatedMetafields) {
        for (const owner of ownersOf(shop, definition)) removeMetafield(owner, definition);
      }
      return { deletedDefinitionId: gid("MetafieldDefinition", definition.id), userErrors: [] };
    },
  },
};
