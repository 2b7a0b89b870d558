import { setImmediate as nextTurn } from "node:timers/promises";
import {
  execute,
  executeSync,
  getNamedType,
  getOperationAST,
  getVariableValues,
  GraphQLError,
  isObjectType,
  Kind,
  parse,
  validate,
  type DocumentNode,
  type GraphQLFieldResolver,
  type GraphQLResolveInfo,
} from "graphql";
import { LRUCache } from "lru-cache";
import { requireAccess } from "./access.ts";
import { notImplemented, type Context } from "./context.ts";
import type { Operation } from "./query-cost.ts";
import { resolvers } from "./resolvers/index.ts";
import { adminSchema } from "./schema.ts";

export interface GraphqlRequest {
  query: string;
  variables?: Record<string, unknown> | null;
  operationName?: string | null;
}

interface Result {
  data?: unknown;
  errors?: readonly GraphQLError[];
}

export interface PreparedOperation extends Operation {
  run: (context: Context) => Result;
  /** For a bulk query, which takes turns with other shops' requests. */
  runInTurns: (context: Context) => Promise<Result>;
}

const MAX_INPUT_ITEMS = 250;
const NODES_PER_TURN = 500;
// An app's own types need no scope, and reviews have one of their own, so these resolvers check it themselves.
const SELF_CHECKED = /^(metaobjectDefinition(Create|Update|Delete)|standardMetaobjectDefinitionEnable)$/;
const validDocuments = new LRUCache<string, DocumentNode>({ max: 500 });

export function requireInputSizes(value: unknown): void {
  if (Array.isArray(value) && value.length > MAX_INPUT_ITEMS) {
    const message = `The input array size of ${value.length} is greater than the maximum allowed of ${MAX_INPUT_ITEMS}.`;
    throw new GraphQLError(message, { extensions: { code: "MAX_INPUT_SIZE_EXCEEDED" } });
  }
  if (typeof value === "object" && value !== null) Object.values(value).forEach(requireInputSizes);
}

function requireFieldAccess({ caller }: Context, { parentType, fieldName, returnType }: GraphQLResolveInfo): void {
  const type = getNamedType(returnType);
  const nodes = isObjectType(type) ? type.getFields().nodes : undefined;
  const subjects = [parentType.name, `${parentType.name}.${fieldName}`, getNamedType(nodes?.type ?? type).name];
  if (parentType.name === "Mutation" && SELF_CHECKED.test(fieldName)) return;
  for (const subject of subjects) requireAccess(caller, subject, fieldName);
}

const resolveField: GraphQLFieldResolver<Record<string, unknown> | undefined, Context> = (
  source,
  args,
  context,
  info,
) => {
  requireFieldAccess(context, info);
  requireInputSizes(args);
  const resolver = resolvers[info.parentType.name]?.[info.fieldName];
  if (resolver) return resolver(source as never, args as never, context);
  if (source && info.fieldName in source) return source[info.fieldName];
  throw notImplemented(`${info.parentType.name}.${info.fieldName}`);
};

/** A long list's items are handed over a few at a time. */
const resolveInTurns: typeof resolveField = (...args) => {
  const value = resolveField(...args);
  if (!Array.isArray(value) || value.length <= NODES_PER_TURN) return value;
  let turn = Promise.resolve();
  return value.map((item: unknown, index) => {
    if (index % NODES_PER_TURN === 0) turn = turn.then(() => nextTurn());
    return turn.then(() => item);
  });
};

function parseValid(query: string): DocumentNode {
  const known = validDocuments.get(query);
  if (known) return known;
  const document = parse(query);
  const [error] = validate(adminSchema, document);
  if (error) throw error;
  validDocuments.set(query, document);
  return document;
}

/** Throws a GraphQLError for a request that Shopify would refuse before running it. */
export function prepare({ query, variables, operationName }: GraphqlRequest): PreparedOperation {
  const document = parseValid(query);
  const operation = getOperationAST(document, operationName);
  const root = operation && adminSchema.getRootType(operation.operation);
  if (!root) throw new GraphQLError("No operation to run. Check `operationName`.");
  const coercion = getVariableValues(adminSchema, operation.variableDefinitions ?? [], variables ?? {});
  if (coercion.errors) {
    const message = coercion.errors.map((error) => error.message).join(" ");
    throw new GraphQLError(message, { extensions: { code: "INVALID_VARIABLE" } });
  }
  const fragments = document.definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  const execution = {
    schema: adminSchema,
    document,
    operationName,
    variableValues: variables,
    typeResolver: (value: unknown) => (value as { kind: string }).kind,
  };
  return {
    root,
    selectionSet: operation.selectionSet,
    fragments: Object.fromEntries(fragments.map((fragment) => [fragment.name.value, fragment])),
    variables: coercion.coerced,
    run: (context) => executeSync({ ...execution, contextValue: context, fieldResolver: resolveField }),
    runInTurns: async (context) => execute({ ...execution, contextValue: context, fieldResolver: resolveInTurns }),
  };
}
