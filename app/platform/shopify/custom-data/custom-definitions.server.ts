import type { ResultOf } from "gql.tada";
import type { CustomField, MetaobjectType } from "~/model/content/custom-data/custom-fields";
import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";
import { allNodes } from "../queries/paging";
import type { Scope } from "../resources/scopes.server";

export interface OwnerField extends CustomField {
  namespace: string;
}

const METAFIELD_DEFINITIONS = graphql(`
  query TypedMetafieldDefinitions($ownerType: MetafieldOwnerType!, $after: String) {
    metafieldDefinitions(ownerType: $ownerType, first: 250, after: $after, sortKey: ID) {
      nodes {
        namespace
        key
        name
        description
        type {
          name
        }
        validations {
          name
          value
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const METAOBJECT_TYPE = graphql(`
  fragment MetaobjectType on MetaobjectDefinition {
    id
    type
    name
    capabilities {
      publishable {
        enabled
      }
    }
    fieldDefinitions {
      key
      name
      description
      required
      type {
        name
      }
      validations {
        name
        value
      }
    }
  }
`);

// Small pages, since reading a large answer would hold up the proxy.
const METAOBJECT_DEFINITIONS = graphql(
  `
    query TypedMetaobjectDefinitions($after: String) {
      metaobjectDefinitions(first: 25, after: $after) {
        nodes {
          ...MetaobjectType
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [METAOBJECT_TYPE],
);

const METAOBJECT_DEFINITION = graphql(
  `
    query MetaobjectDefinitionByType($type: String!) {
      metaobjectDefinitionByType(type: $type) {
        ...MetaobjectType
      }
    }
  `,
  [METAOBJECT_TYPE],
);

type Described = Omit<ResultOf<typeof METAFIELD_DEFINITIONS>["metafieldDefinitions"]["nodes"][number], "namespace">;

function flattened({ type, validations }: Described): Pick<CustomField, "type" | "validations"> {
  return {
    type: type.name,
    validations: Object.fromEntries(validations.map(({ name, value }) => [name, value ?? ""])),
  };
}

/** The oldest first. */
export async function listOwnerFields(admin: Admin, { ownerType }: Scope): Promise<OwnerField[]> {
  const nodes = await allNodes(
    async (after) => (await admin.request(METAFIELD_DEFINITIONS, { ownerType, after })).metafieldDefinitions,
  );
  return nodes.map((node) => ({ ...node, ...flattened(node) }));
}

/** The oldest first. */
export async function listMetaobjectTypes(admin: Admin): Promise<MetaobjectType[]> {
  const nodes = await allNodes(
    async (after) => (await admin.request(METAOBJECT_DEFINITIONS, { after })).metaobjectDefinitions,
  );
  return nodes.toSorted((a, b) => a.id.length - b.id.length || a.id.localeCompare(b.id)).map(toMetaobjectType);
}

/** It also finds one that is too new to be listed. */
export async function findMetaobjectType(admin: Admin, type: string): Promise<MetaobjectType | undefined> {
  const { metaobjectDefinitionByType: node } = await admin.request(METAOBJECT_DEFINITION, { type });
  return node ? toMetaobjectType(node) : undefined;
}

function toMetaobjectType({
  capabilities,
  fieldDefinitions,
  ...definition
}: ResultOf<typeof METAOBJECT_TYPE>): MetaobjectType {
  return {
    ...definition,
    isPublishable: capabilities.publishable.enabled,
    fields: fieldDefinitions.map((field) => ({ ...field, ...flattened(field) })),
  };
}
