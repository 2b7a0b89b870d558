import type { Context as AdminContext } from "../admin-api/context.ts";
import { deleteMetafields, setMetafields, type Identifier } from "../admin-api/resolvers/metafield-writes.ts";
import { APP_ID } from "../app-config.ts";
import { accessOf } from "../definitions/access.ts";
import { digestOf, findDefinition, findMetafield, ownerTypeOf } from "../metafields/metafield-store.ts";
import { isAnotherApps, resolveNamespace } from "../metafields/names.ts";
import { jsonValueOf } from "../metafields/value-types.ts";
import type { Api } from "../run-query.ts";
import { gid, type DefinitionAccess, type Metafield, type Resource } from "../shops/shop.ts";

export interface Context extends Pick<AdminContext, "platform" | "shop"> {
  /** The one who is signed in. */
  customer: Resource;
  /** Those that the merchant has granted to the app. */
  scopes: string[];
}

type Name = Omit<Identifier, "ownerId">;

const resolved = ({ namespace, key }: Name): Name => ({ namespace: resolveNamespace(namespace, APP_ID), key });

/** A metafield without a definition is closed. */
function accessTo(owner: Resource, name: Name, { shop }: Context): DefinitionAccess["customerAccount"] {
  const definition = findDefinition(shop, ownerTypeOf(owner), resolved(name));
  return definition && !isAnotherApps(definition.namespace, APP_ID) ? accessOf(definition).customerAccount : "NONE";
}

function metafieldOf(owner: Resource, name: Name, context: Context): Metafield | undefined {
  return accessTo(owner, name, context) === "NONE" ? undefined : findMetafield(owner, resolved(name));
}

/** Another customer is refused in the same words as one who doesn't exist. */
function refusalsOf(metafields: Identifier[], codes: Record<"owner" | "access", string>, context: Context): object[] {
  return metafields.flatMap((input, index) => {
    const field = ["metafields", String(index)];
    if (input.ownerId !== context.customer.id)
      return { field: [...field, "ownerId"], code: codes.owner, message: "Owner does not exist.", elementIndex: null };
    const message = "Access to this namespace and key on Metafields for this resource type is not allowed.";
    const isOpen = accessTo(context.customer, input, context) === "READ_WRITE";
    return isOpen ? [] : { field, code: codes.access, message, elementIndex: null };
  });
}

/** Once it is allowed, a write is checked and made as in the Admin API. */
function asAdmin({ platform, shop }: Context): AdminContext {
  return { platform, shop, caller: { appId: APP_ID, scopes: "all" }, changes: new Map() };
}

const ownerFields = {
  metafield: metafieldOf,
  metafields: (owner: Resource, { identifiers }: { identifiers: Name[] }, context: Context) =>
    identifiers.map((name) => metafieldOf(owner, name, context)),
};

export const resolvers: Api<Context>["resolvers"][number] = {
  QueryRoot: {
    customer: (_root, _args, { customer }) => customer,
    shop: (_root, _args, { shop }) => shop.resources.get(shop.id),
  },
  Customer: ownerFields,
  Shop: ownerFields,
  Metafield: { id: ({ id }: Metafield) => gid("Metafield", id), compareDigest: digestOf, jsonValue: jsonValueOf },
  Mutation: {
    metafieldsSet(_root, { metafields }: { metafields: (Identifier & { value: string })[] }, context) {
      const userErrors = refusalsOf(metafields, { owner: "INVALID_VALUE", access: "APP_NOT_AUTHORIZED" }, context);
      return userErrors.length > 0 ? { metafields: [], userErrors } : setMetafields(metafields, asAdmin(context));
    },
    metafieldsDelete(_root, { metafields }: { metafields: Identifier[] }, context) {
      const userErrors = refusalsOf(metafields, { owner: "NOT_FOUND", access: "INVALID" }, context);
      return userErrors.length > 0
        ? { deletedMetafields: null, userErrors }
        : deleteMetafields(metafields, asAdmin(context));
    },
  },
};
