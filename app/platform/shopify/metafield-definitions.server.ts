import { setTimeout as sleep } from "node:timers/promises";
import type { MetafieldName } from "~/model/base/metafield";
import { ShopifyRefused } from "./errors";
import type { Admin } from "./gateway.server";
import { graphql } from "./graphql";
import { allNodes } from "./paging";
import { readEach, type ExactRead } from "./read-each.server";

export type OwnerType = ReturnType<typeof graphql.scalar<"MetafieldOwnerType">>;

export interface MetafieldDefinition extends MetafieldName {
  ownerType: OwnerType;
  name: string;
  type: string;
  validations?: { name: string; value: string }[];
}

const LIST_DEFINITIONS = graphql(`
  query MetafieldDefinitions($ownerType: MetafieldOwnerType!, $after: String) {
    metafieldDefinitions(ownerType: $ownerType, first: 250, after: $after) {
      nodes {
        namespace
        key
        name
        type {
          name
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const CREATE_DEFINITION = graphql(`
  mutation CreateMetafieldDefinition($definition: MetafieldDefinitionInput!) {
    metafieldDefinitionCreate(definition: $definition) {
      userErrors {
        code
        message
      }
    }
  }
`);

const DELETE_DEFINITION = graphql(`
  mutation DeleteMetafieldDefinition($identifier: MetafieldDefinitionIdentifierInput!, $withValues: Boolean!) {
    metafieldDefinitionDelete(identifier: $identifier, deleteAllAssociatedMetafields: $withValues) {
      userErrors {
        code
        message
      }
    }
  }
`);

const SHOP_VALUE = graphql(`
  query ShopValue($namespace: String!, $key: String!) {
    shop {
      metafield(namespace: $namespace, key: $key) {
        id
      }
    }
  }
`);

const [PURGE_POLL_MS, PURGE_WAIT_MS] = [250, 10_000];

/** Shopify deletes a definition's values in the background, and could take one that is written meanwhile. */
async function awaitPurge(admin: Admin, name: MetafieldName): Promise<void> {
  const deadline = Date.now() + PURGE_WAIT_MS;
  while (Date.now() < deadline && (await admin.request(SHOP_VALUE, name)).shop.metafield) await sleep(PURGE_POLL_MS);
}

export async function listDefinitions(admin: Admin, ownerType: OwnerType): Promise<MetafieldDefinition[]> {
  const nodes = await allNodes(
    async (after) => (await admin.request(LIST_DEFINITIONS, { ownerType, after })).metafieldDefinitions,
  );
  return nodes.map((node) => ({ ...node, ownerType, type: node.type.name }));
}

const BY_IDENTIFIER: ExactRead = {
  field: "metafieldDefinition",
  argument: "identifier",
  argumentType: "MetafieldDefinitionIdentifierInput",
  selection: "ownerType namespace key name type { name }",
};

/** What Shopify has under the same names. */
export async function findDefinitions(admin: Admin, wanted: MetafieldDefinition[]): Promise<MetafieldDefinition[]> {
  const identifiers = wanted.map(({ ownerType, namespace, key }) => ({ ownerType, namespace, key }));
  const nodes = await readEach<Omit<MetafieldDefinition, "type"> & { type: { name: string } }>(
    admin,
    BY_IDENTIFIER,
    identifiers,
  );
  return nodes.map((node) => ({ ...node, type: node.type.name }));
}

export async function createDefinition(admin: Admin, definition: MetafieldDefinition): Promise<void> {
  const { metafieldDefinitionCreate } = await admin.request(CREATE_DEFINITION, { definition });
  const error = metafieldDefinitionCreate?.userErrors.find(({ code }) => code !== "TAKEN");
  if (error) throw new ShopifyRefused(error.message, error.code ?? undefined);
}

/** The values stay, except under a reference type, whose definition Shopify deletes only together with them. */
export async function deleteDefinition(
  admin: Admin,
  { ownerType, namespace, key, type }: MetafieldDefinition,
): Promise<void> {
  const variables = { identifier: { ownerType, namespace, key }, withValues: type.endsWith("_reference") };
  const { metafieldDefinitionDelete } = await admin.request(DELETE_DEFINITION, variables);
  const error = metafieldDefinitionDelete?.userErrors.find(({ code }) => code !== "NOT_FOUND");
  if (error) throw new ShopifyRefused(error.message, error.code ?? undefined);
  if (variables.withValues && ownerType === "SHOP") await awaitPurge(admin, { namespace, key });
}
