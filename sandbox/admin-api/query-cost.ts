import {
  getArgumentValues,
  getNamedType,
  isAbstractType,
  isCompositeType,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type SelectionSetNode,
} from "graphql";
import { collectSubfields } from "graphql/execution/collectFields.js";
import { adminSchema } from "./schema.ts";

export interface Operation {
  root: GraphQLObjectType;
  selectionSet: SelectionSetNode;
  fragments: Record<string, FragmentDefinitionNode>;
  variables: Record<string, unknown>;
}

/** Stands in for the answer while the cost is estimated beforehand. */
const UNKNOWN = Symbol("unknown");
const MUTATION_COST = 10;
const COUNT_COST = 10;

type Fields = readonly Pick<FieldNode, "selectionSet">[];

function property(data: unknown, name: string): unknown {
  return data === UNKNOWN ? UNKNOWN : (data as Record<string, unknown>)[name];
}

function pageSize(data: unknown, args: Record<string, unknown>): number {
  const returned = data === UNKNOWN ? undefined : Object.values(data as object).find(Array.isArray);
  return returned?.length ?? Number(args.first ?? args.last ?? 0);
}

/** An interface or a union costs as much as its dearest member. */
function selectionCost(operation: Operation, type: GraphQLCompositeType, fields: Fields, data: unknown): number {
  const members = isAbstractType(type) ? adminSchema.getPossibleTypes(type) : [type];
  const costs = members.map((member) => {
    const { fragments, variables } = operation;
    const selected = collectSubfields(adminSchema, fragments, variables, member, fields as FieldNode[]);
    return [...selected].reduce(
      (sum, [key, nodes]) => sum + fieldCost(operation, member, nodes, property(data, key)),
      0,
    );
  });
  return Math.max(0, ...costs);
}

function fieldCost(
  operation: Operation,
  parent: GraphQLObjectType,
  nodes: readonly FieldNode[],
  data: unknown,
): number {
  const [node] = nodes;
  const field = node && parent.getFields()[node.name.value];
  const type = getNamedType(field?.type);
  if (!field || !isCompositeType(type) || type.name === "PageInfo" || data == null) return 0;
  if (parent === adminSchema.getMutationType()) return MUTATION_COST;
  if (type.name === "Count") return COUNT_COST;

  const items: unknown[] = Array.isArray(data) ? data.filter(Boolean) : [data];
  const inner = Math.max(0, ...items.map((item) => selectionCost(operation, type, nodes, item)));
  const args = getArgumentValues(field, node, operation.variables);
  if (type.name.endsWith("Connection")) return 2 + inner * Math.floor(2 * Math.log(Math.max(2, pageSize(data, args))));
  if (type.name.endsWith("Edge")) return inner;
  // Also for `nodes(ids:)`, however many ids it is given.
  return 1 + inner;
}

/** Without `data`, the requested cost; with the answer's data, the actual cost. */
export function queryCost(operation: Operation, data: unknown = UNKNOWN): number {
  return data === null ? 1 : Math.max(1, selectionCost(operation, operation.root, [operation], data));
}
