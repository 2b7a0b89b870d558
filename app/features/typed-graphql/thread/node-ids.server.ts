import {
  GraphQLError,
  valueFromASTUntyped,
  type GraphQLInterfaceType,
  type GraphQLSchema,
  type ValueNode,
} from "graphql";
import { isCustomerNode } from "./customer-data.server";
import { MAX_IDS, tooLarge } from "./limits";

/** The argument of a `node` or `nodes`. Shopify gets it as a variable of the app's own, once its ids are checked. */
export interface IdArgument {
  variable: string;
  /** As GraphQL text. */
  type: string;
  value: ValueNode;
}

const GID = /^gid:\/\/shopify\/(\w{1,100})\/[\w-]{1,100}(\?[\w=&]{1,100})?$/;
/** Keeps the place of an id that must give null. Shopify never sees that id, so no error or cost shows that it exists. */
const NO_SUCH_ID = "gid://shopify/Product/0";

function findableTypes(schema: GraphQLSchema, isBarredFromCustomers: boolean): Set<string> {
  const names = schema.getPossibleTypes(schema.getType("Node") as GraphQLInterfaceType).map(({ name }) => name);
  // A metafield's id doesn't tell its owner, which could be a customer or something that this API doesn't reach.
  const allowed = names.filter((name) => name !== "Metafield" && !(isBarredFromCustomers && isCustomerNode(name)));
  return new Set([...allowed, "Metaobject"]);
}

/** The values of the app's own variables, without the ids that the caller may not look up. */
export function idVariables(
  idArguments: IdArgument[],
  variables: Record<string, unknown>,
  { schema, isBarredFromCustomers = false }: { schema: GraphQLSchema; isBarredFromCustomers?: boolean },
): Record<string, string | string[]> {
  if (idArguments.length === 0) return {};
  const findable = findableTypes(schema, isBarredFromCustomers);
  let count = 0;
  const checked = (given: unknown, nodes: ValueNode): string => {
    if ((count += 1) > MAX_IDS) throw tooLarge(`A query may look up at most ${MAX_IDS} ids.`);
    const id = String(given);
    const typeName = GID.exec(id)?.[1];
    if (!typeName) throw new GraphQLError(`Invalid global id '${id.slice(0, 200)}'`, { nodes });
    return findable.has(typeName) ? id : NO_SUCH_ID;
  };
  return Object.fromEntries(
    idArguments.map(({ variable, value }) => {
      const given = valueFromASTUntyped(value, variables);
      return [variable, Array.isArray(given) ? given.map((id) => checked(id, value)) : checked(given, value)];
    }),
  );
}
