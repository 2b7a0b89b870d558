import type { TadaDocumentNode } from "gql.tada";
import { NotFound } from "~/model/errors";
import type { ResourceSummary, ScopeSummary } from "~/model/resource";
import { graphql } from "./graphql";
import type { OwnerType } from "./metafield-definitions.server";

export interface Scope<Node = unknown> extends ScopeSummary {
  typeName: string;
  ownerType: OwnerType;
  /** The root field that lists it, and the order that merchants see it in. */
  connection: string;
  sortKey: string;
  /** A fragment called `Summary`. */
  fragment: TadaDocumentNode<Node, never, unknown>;
  summarize(node: Node): ResourceSummary;
}

function defineScope<Node>(scope: Scope<Node>): Scope {
  return scope;
}

function isPast(time: string | null): boolean {
  return time !== null && Date.parse(time) <= Date.now();
}

export const SCOPES: Scope[] = [
  defineScope({
    name: "product",
    label: "Product",
    plural: "Products",
    typeName: "Product",
    ownerType: "PRODUCT",
    connection: "products",
    sortKey: "TITLE",
    fragment: graphql(`
      fragment Summary on Product {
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
    `),
    summarize: ({ id, title, handle, status, publishedAt, featuredMedia }) => ({
      id,
      title,
      handle,
      imageUrl: featuredMedia?.preview?.image?.url ?? null,
      hiddenAs:
        status === "DRAFT"
          ? "Draft"
          : status === "ARCHIVED"
            ? "Archived"
            : isPast(publishedAt)
              ? null
              : "Not published",
    }),
  }),
];

export function findScope(name: string): Scope | undefined {
  return SCOPES.find((scope) => scope.name === name);
}

export function requireScope(name: string | undefined): Scope {
  const scope = findScope(name ?? "");
  if (!scope) throw new NotFound("There is no such kind of resource.");
  return scope;
}

export function summarizeScope({ name, label, plural }: Scope): ScopeSummary {
  return { name, label, plural };
}
