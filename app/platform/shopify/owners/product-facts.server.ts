import type { TadaDocumentNode } from "gql.tada";
import { parse } from "graphql";
import { splitKey } from "~/model/base/metafield";
import { numericId } from "~/model/base/resource";
import type { FieldFacts } from "~/model/content/resource-fields/field-facts";
import type { ProductFacts } from "~/model/content/rules/conditions";
import type { Admin } from "../client/gateway.server";
import { chosenMetafields, ownerFromLine, type OwnerLine, type OwnerMetafields } from "./owner-queries.server";
import { inBatches, MAX_PAGE_SIZE } from "../queries/paging";

/** Shopify allows a query 1,000 points, and each metafield of each product may count as one. */
const MAX_COST = 900;

export interface FactsLine extends OwnerLine {
  handle: string;
  title: string;
  productType: string;
  vendor: string;
  tags: string[];
  category: { id: string; name: string; fullName: string } | null;
  [collection: `c${number}`]: boolean;
}

export interface ProductWithFacts extends OwnerMetafields {
  handle: string;
  title: string;
  facts: ProductFacts;
}

interface Page {
  products: { nodes: FactsLine[]; pageInfo: { hasNextPage: boolean; endCursor: string | null } };
}

/** Reads what conditions go by, and some reference fields. Unlike a search, it doesn't lag. */
export class FactsQuery {
  readonly #collections: string[];
  readonly #selection: string;
  readonly #pageSize: number;
  readonly #fields: FieldFacts | undefined;

  constructor(collectionIds: string[], referenceKeys: string[] = [], fields?: FieldFacts) {
    const keys = [...new Set([...referenceKeys, ...(fields?.keys ?? [])])];
    this.#fields = fields;
    this.#collections = collectionIds.map(numericId).filter((id) => /^\d{1,18}$/.test(id));
    const memberships = this.#collections.map(
      (id, index) => `c${index}: inCollection(id: "gid://shopify/Collection/${id}")`,
    );
    this.#selection = `id handle title productType vendor tags category { id name fullName } ${memberships.join(" ")} ${chosenMetafields(keys.map(splitKey))}`;
    this.#pageSize = Math.min(MAX_PAGE_SIZE, Math.floor(MAX_COST / (keys.length + 2)));
  }

  /** For all products. */
  get bulk(): string {
    return `{ products { edges { node { ${this.#selection} } } } }`;
  }

  read({ handle, title, productType, vendor, tags, category, ...line }: FactsLine): ProductWithFacts {
    const metafields = Object.entries(line).filter(([name]) => !name.startsWith("c"));
    const owner = ownerFromLine(Object.fromEntries(metafields) as OwnerLine);
    const facts = {
      fields: this.#fields?.read(owner.metafields),
      productType: [productType],
      vendor: [vendor],
      tag: tags,
      collection: this.#collections.filter((_id, index) => line[`c${index}`]),
      category: category ? [category.id, numericId(category.id), category.name, category.fullName] : [],
    };
    return { ...owner, handle, title, facts };
  }

  /** Those that are gone are left out. */
  async byIds(admin: Admin, ids: string[]): Promise<ProductWithFacts[]> {
    const query = parse(
      `query ProductFacts($ids: [ID!]!) { nodes(ids: $ids) { ... on Product { ${this.#selection} } } }`,
    ) as TadaDocumentNode<{ nodes: (FactsLine | null)[] }, { ids: string[] }>;
    const found: ProductWithFacts[] = [];
    for (const batch of inBatches(ids, MAX_PAGE_SIZE))
      for (const node of (await admin.request(query, { ids: batch })).nodes) if (node) found.push(this.read(node));
    return found;
  }

  /** The first pages of what a search finds, by title, and whether that is all of it. */
  async firstPages(
    admin: Admin,
    pages: number,
    search: string | null = null,
  ): Promise<{ products: ProductWithFacts[]; isAll: boolean }> {
    const query = parse(`query ProductFactsPage($search: String, $after: String) {
      products(first: ${this.#pageSize}, query: $search, after: $after, sortKey: TITLE) { nodes { ${this.#selection} } pageInfo { hasNextPage endCursor } }
    }`) as TadaDocumentNode<Page, { search: string | null; after: string | null }>;
    const products: ProductWithFacts[] = [];
    let after: string | null = null;
    for (let page = 0; page < pages; page += 1) {
      const { nodes, pageInfo }: Page["products"] = (await admin.request(query, { search, after })).products;
      products.push(...nodes.map((node) => this.read(node)));
      if (!pageInfo.hasNextPage) return { products, isAll: true };
      after = pageInfo.endCursor;
    }
    return { products, isAll: false };
  }
}
