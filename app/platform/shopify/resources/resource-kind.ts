import type { TadaDocumentNode } from "gql.tada";
import type { ResourceSummary } from "~/model/base/resource";

/** All that the resource layer needs to know to read one kind of resource. */
export interface ResourceKind<Node = unknown> {
  name: string;
  label: string;
  plural: string;
  typeName: string;
  /** The root field that lists it. Null for the shop, of which there is one. */
  connection: string | null;
  /** The order that merchants see it in, as arguments of that field. */
  order?: string;
  /** A fragment called `Summary`. */
  fragment: TadaDocumentNode<Node, never, unknown>;
  summarize(node: Node): ResourceSummary;
  /** The search filter that finds it by its handle's last part. Only kinds that have one are served by the proxy. */
  handleFilter?: "handle" | "id";
  /** The root field that reads one by its handle, where Shopify has one. */
  identifierField?: string;
  /** For a kind that has no field to say so: the search that finds those on the online store. */
  publishedFilter?: string;
}
