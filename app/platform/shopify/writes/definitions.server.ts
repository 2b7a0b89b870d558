import { setTimeout as sleep } from "node:timers/promises";
import type { MetafieldName } from "~/model/base/metafield";
import type { Admin } from "../client/admin-client.server";
import { ShopifyRefused } from "../client/errors";
import { graphql } from "../client/graphql";
import type { MetafieldDefinition } from "../metafields/metafield-definitions.server";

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

const PURGE_POLL_MS = 250;
const PURGE_WAIT_MS = 10_000;

/** Shopify deletes a definition's values in the background, and could take one that is written meanwhile. */
async function awaitPurge(admin: Admin, name: MetafieldName): Promise<void> {
  const deadline = Date.now() + PURGE_WAIT_MS;
  while (Date.now() < deadline && (await admin.request(SHOP_VALUE, name)).shop.metafield) await sleep(PURGE_POLL_MS);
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
