import type { ResultOf } from "gql.tada";
import { NotFound } from "~/model/base/errors";
import { numericId, type ResourceSummary, type ScopeSummary } from "~/model/base/resource";
import { graphql } from "../client/graphql";
import type { OwnerType } from "../metafields/metafield-definitions.server";
import type { ResourceKind } from "./resource-kind";
import { PLAIN, summarizeCustomer } from "./to-resource";

/** A kind of resource that can have reference fields. */
export interface Scope<Node = unknown> extends ResourceKind<Node> {
  ownerType: OwnerType;
  /** An optional access scope, which is requested when first needed. */
  accessScope?: string;
  /** It takes an API key that allows customers, stays out of set-ups, and its stored sheets go with a redaction. */
  isCustomerData?: true;
  /** Where its Liquid object isn't simply its name. */
  liquidObject?: string;
  /** Whether applies-to conditions can be held against it or its product. */
  hasProduct?: true;
  /** Whether Shopify tells the app when its metafields change. */
  hasWebhooks?: true;
  /** What a bulk query selects to name it in a sheet. Customers and orders go by their ids alone. */
  identity?: string;
}

/** Ties `summarize` to the type of its fragment. */
function defineScope<Node>(scope: Scope<Node>): Scope {
  return scope;
}

const PRODUCT_CARD = graphql(`
  fragment ProductCard on Product {
    id
    title
    handle
    status
    publishedAt
    featuredMedia {
      preview {
        image {
          url(transform: { maxWidth: 120, maxHeight: 120 })
        }
      }
    }
  }
`);

function summarizeProduct({
  id,
  title,
  handle,
  status,
  publishedAt,
  featuredMedia,
}: ResultOf<typeof PRODUCT_CARD>): ResourceSummary {
  const isPublished = publishedAt !== null && Date.parse(publishedAt) <= Date.now();
  const hiddenAs =
    status === "DRAFT" ? "Draft" : status === "ARCHIVED" ? "Archived" : isPublished ? null : "Not published";
  return {
    id,
    title,
    handle,
    hiddenAs,
    url: `/products/${handle}`,
    imageUrl: featuredMedia?.preview?.image?.url ?? null,
  };
}

export const SCOPES: Scope[] = [
  defineScope({
    name: "product",
    label: "Product",
    plural: "Products",
    typeName: "Product",
    connection: "products",
    identifierField: "productByIdentifier",
    ownerType: "PRODUCT",
    identity: "handle title",
    hasWebhooks: true,
    order: "sortKey: TITLE",
    handleFilter: "handle",
    hasProduct: true,
    fragment: graphql(
      `
        fragment Summary on Product {
          ...ProductCard
        }
      `,
      [PRODUCT_CARD],
    ),
    summarize: summarizeProduct,
  }),
  defineScope({
    name: "variant",
    label: "Variant",
    plural: "Variants",
    typeName: "ProductVariant",
    connection: "productVariants",
    ownerType: "PRODUCTVARIANT",
    identity: "variantTitle: title title: displayName sku product { id handle }",
    handleFilter: "id",
    hasProduct: true,
    liquidObject: "product.selected_or_first_available_variant",
    fragment: graphql(
      `
        fragment Summary on ProductVariant {
          id
          title
          displayName
          product {
            ...ProductCard
          }
        }
      `,
      [PRODUCT_CARD],
    ),
    summarize: ({ id, title, displayName, product }) => ({
      ...summarizeProduct(product),
      id,
      title: displayName,
      handle: numericId(id),
      url: `/products/${product.handle}?variant=${numericId(id)}`,
      product: { id: product.id, handle: product.handle, variantTitle: title },
    }),
  }),
  defineScope({
    name: "collection",
    label: "Collection",
    plural: "Collections",
    typeName: "Collection",
    connection: "collections",
    identifierField: "collectionByIdentifier",
    ownerType: "COLLECTION",
    identity: "handle title",
    order: "sortKey: TITLE",
    handleFilter: "handle",
    publishedFilter: "published_status:published",
    fragment: graphql(`
      fragment Summary on Collection {
        id
        title
        handle
        image {
          url(transform: { maxWidth: 120, maxHeight: 120 })
        }
      }
    `),
    summarize: ({ id, title, handle, image }) => ({
      ...PLAIN,
      id,
      title,
      handle,
      url: `/collections/${handle}`,
      imageUrl: image?.url ?? null,
    }),
  }),
  defineScope({
    name: "page",
    label: "Page",
    plural: "Pages",
    typeName: "Page",
    connection: "pages",
    ownerType: "PAGE",
    identity: "handle title",
    order: "sortKey: TITLE",
    handleFilter: "handle",
    fragment: graphql(`
      fragment Summary on Page {
        id
        title
        handle
        isPublished
      }
    `),
    summarize: ({ id, title, handle, isPublished }) => ({
      ...PLAIN,
      id,
      title,
      handle,
      url: `/pages/${handle}`,
      hiddenAs: isPublished ? null : "Not published",
    }),
  }),
  defineScope({
    name: "blog",
    label: "Blog",
    plural: "Blogs",
    typeName: "Blog",
    connection: "blogs",
    ownerType: "BLOG",
    identity: "handle title",
    order: "sortKey: TITLE",
    handleFilter: "handle",
    fragment: graphql(`
      fragment Summary on Blog {
        id
        title
        handle
      }
    `),
    summarize: ({ id, title, handle }) => ({ ...PLAIN, id, title, handle, url: `/blogs/${handle}` }),
  }),
  defineScope({
    name: "article",
    label: "Article",
    plural: "Articles",
    typeName: "Article",
    connection: "articles",
    ownerType: "ARTICLE",
    identity: "handle title blog { handle }",
    order: "sortKey: TITLE",
    handleFilter: "handle",
    fragment: graphql(`
      fragment Summary on Article {
        id
        title
        handle
        isPublished
        blog {
          handle
        }
      }
    `),
    summarize: ({ id, title, handle, isPublished, blog }) => {
      const path = `${blog.handle}/${handle}`;
      return {
        ...PLAIN,
        id,
        title,
        handle: path,
        url: `/blogs/${path}`,
        hiddenAs: isPublished ? null : "Not published",
      };
    },
  }),
  defineScope({
    name: "shop",
    label: "Store",
    plural: "Your store",
    typeName: "Shop",
    connection: null,
    ownerType: "SHOP",
    fragment: graphql(`
      fragment Summary on Shop {
        id
        name
      }
    `),
    summarize: ({ id, name }) => ({ ...PLAIN, id, title: name }),
  }),
  defineScope({
    name: "customer",
    label: "Customer",
    plural: "Customers",
    typeName: "Customer",
    connection: "customers",
    ownerType: "CUSTOMER",
    order: "sortKey: NAME",
    accessScope: "write_customers",
    isCustomerData: true,
    fragment: graphql(`
      fragment Summary on Customer {
        id
        displayName
      }
    `),
    summarize: summarizeCustomer,
  }),
  defineScope({
    name: "order",
    label: "Order",
    plural: "Orders",
    typeName: "Order",
    connection: "orders",
    ownerType: "ORDER",
    order: "sortKey: ID, reverse: true",
    accessScope: "write_orders",
    isCustomerData: true,
    fragment: graphql(`
      fragment Summary on Order {
        id
        name
      }
    `),
    summarize: ({ id, name }) => ({ ...PLAIN, id, title: name }),
  }),
];

export function findScope(name: string): Scope | undefined {
  return SCOPES.find((scope) => scope.name === name);
}

export function scopeOfId(id: string): Scope {
  return requireScope(SCOPES.find(({ typeName }) => id.startsWith(`gid://shopify/${typeName}/`))?.name);
}

export function requireScope(name: string | undefined): Scope {
  const scope = findScope(name ?? "");
  if (!scope) throw new NotFound("There is no such kind of resource.");
  return scope;
}

export function summarizeScope({ name, label, plural, hasProduct, isCustomerData }: Scope): ScopeSummary {
  return { name, label, plural, hasProduct: hasProduct ?? false, isPrivate: isCustomerData ?? false };
}
