import { getOperationAST, GraphQLError, Kind, OperationTypeNode, parse, visit, type FieldNode } from "graphql";

const MAX_TEXT_BYTES = 65_535;
const [MAX_CONNECTIONS, MAX_NESTING] = [5, 2];

const isConnection = ({ selectionSet }: FieldNode): boolean =>
  selectionSet?.selections.some((node) => node.kind === Kind.FIELD && /^(edges|nodes)$/.test(node.name.value)) ?? false;

/** Throws for a query or a mutation that Shopify wouldn't run in bulk. */
export function checkedForBulk(text: string): string {
  if (Buffer.byteLength(text) > MAX_TEXT_BYTES) throw new GraphQLError(`The text is over ${MAX_TEXT_BYTES} bytes.`);
  const document = parse(text);
  let [connections, nesting] = [0, 0];
  visit(document, {
    Field: {
      enter(node) {
        if (!isConnection(node)) return;
        connections += 1;
        if ((nesting += 1) > MAX_NESTING) throw new GraphQLError(`Connections may be nested ${MAX_NESTING} deep.`);
      },
      leave(node) {
        if (isConnection(node)) nesting -= 1;
      },
    },
  });
  const operation = getOperationAST(document);
  if (operation?.operation === OperationTypeNode.MUTATION) {
    if (operation.selectionSet.selections.length > 1 || connections > 1)
      throw new GraphQLError("A bulk mutation has one top-level field and at most one connection.");
  } else if (connections < 1 || connections > MAX_CONNECTIONS)
    throw new GraphQLError(`Bulk queries must contain at least one connection, and at most ${MAX_CONNECTIONS}.`);
  return text;
}
