import type { ResultOf } from "gql.tada";
import { print } from "graphql";
import type { MetafieldName } from "~/model/base/metafield";
import type { OwnerField, CustomField, MetaobjectType } from "~/model/content/custom-data/custom-fields";
import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";
import { BY_IDENTIFIER } from "../metafields/metafield-definitions.server";
import { allNodes } from "../queries/paging";
import { readEach, type ExactRead } from "../queries/read-each.server";
import type { Scope } from "../resources/scopes.server";

const OWNER_FIELD = graphql(`
  fragment OwnerField on MetafieldDefinition {
    id
    ownerType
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
    access {
      admin
      storefront
      customerAccount
    }
    pinnedPosition
    standardTemplate {
      id
    }
    capabilities {
      adminFilterable {
        enabled
      }
      cartToOrderCopyable {
        enabled
      }
      smartCollectionCondition {
        enabled
      }
      uniqueValues {
        enabled
      }
    }
    constraints {
      values(first: 250) {
        nodes {
          value
        }
        pageInfo {
          hasNextPage
        }
      }
    }
  }
`);

const METAFIELD_DEFINITIONS = graphql(
  `
    query TypedMetafieldDefinitions($ownerType: MetafieldOwnerType!, $after: String) {
      metafieldDefinitions(ownerType: $ownerType, first: 250, after: $after, sortKey: ID) {
        nodes {
          ...OwnerField
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [OWNER_FIELD],
);

const METAOBJECT_TYPE = graphql(`
  fragment MetaobjectType on MetaobjectDefinition {
    id
    type
    name
    description
    displayNameKey
    access {
      storefront
    }
    capabilities {
      publishable {
        enabled
      }
      translatable {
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

type DefinitionNode = ResultOf<typeof OWNER_FIELD>;

function flattened({
  type,
  validations,
}: Pick<DefinitionNode, "type" | "validations">): Pick<CustomField, "type" | "validations"> {
  return {
    type: type.name,
    validations: Object.fromEntries(validations.map(({ name, value }) => [name, value ?? ""])),
  };
}

function toOwnerField({
  ownerType,
  access,
  pinnedPosition,
  standardTemplate,
  capabilities,
  constraints,
  ...node
}: DefinitionNode): OwnerField {
  const enabled = Object.entries(capabilities).flatMap(([name, capability]) => (capability.enabled ? name : []));
  // One that is for more categories than a page holds counts as being for all.
  const categories = constraints?.values.pageInfo.hasNextPage
    ? []
    : (constraints?.values.nodes ?? []).map(({ value }) => value);
  return {
    ...node,
    ...flattened(node),
    isReadable: access.storefront === "PUBLIC_READ",
    isReadOnly: node.namespace.startsWith("app--") && access.admin !== "PUBLIC_READ_WRITE",
    ...(ownerType === "CUSTOMER" &&
      access.customerAccount !== "NONE" && {
        customerAccount: access.customerAccount === "READ" ? "read" : "read_write",
      }),
    ...(pinnedPosition !== null && { isPinned: true }),
    ...(standardTemplate && { isStandard: true }),
    ...(enabled.length > 0 && { capabilities: enabled }),
    ...(categories.length > 0 && { categories }),
  };
}

/** The oldest first. */
export async function listOwnerFields(admin: Admin, { ownerType }: Scope): Promise<OwnerField[]> {
  const nodes = await allNodes(
    async (after) => (await admin.request(METAFIELD_DEFINITIONS, { ownerType, after })).metafieldDefinitions,
  );
  return nodes.map(toOwnerField);
}

const DEFINITION_READ: ExactRead = {
  ...BY_IDENTIFIER,
  selection: "...OwnerField",
  fragments: print(OWNER_FIELD),
  batchSize: 25,
};

/** It also finds those that are too new to be listed. */
export async function findOwnerFields(
  admin: Admin,
  { ownerType }: Scope,
  names: MetafieldName[],
): Promise<OwnerField[]> {
  const identifiers = names.map(({ namespace, key }) => ({ ownerType, namespace, key }));
  return (await readEach<DefinitionNode>(admin, DEFINITION_READ, identifiers)).map(toOwnerField);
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
  access,
  capabilities,
  fieldDefinitions,
  ...definition
}: ResultOf<typeof METAOBJECT_TYPE>): MetaobjectType {
  return {
    ...definition,
    isPublishable: capabilities.publishable.enabled,
    isTranslatable: capabilities.translatable.enabled,
    isReadable: access.storefront === "PUBLIC_READ",
    fields: fieldDefinitions.map((field) => ({ ...field, ...flattened(field) })),
  };
}
