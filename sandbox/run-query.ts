// What the Storefront API and the Customer Account API have in common.
import {
  executeSync,
  GraphQLError,
  parse,
  validate,
  type DocumentNode,
  type GraphQLFieldResolver,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from "graphql";
import { notImplemented } from "./admin-api/context.ts";
import { requireInputSizes, type GraphqlRequest } from "./admin-api/execute.ts";

export interface Api<Context> {
  schema: GraphQLSchema;
  /** By type and field. A field with none is read from the source's property of that name. */
  resolvers: Record<string, Record<string, (source: never, args: never, context: Context) => unknown>>[];
  requireAccess: (context: Context, field: GraphQLResolveInfo) => void;
}

function resolverOf<Context>(api: Api<Context>): GraphQLFieldResolver<Record<string, unknown> | undefined, Context> {
  return (source, args, context, field) => {
    const { parentType, fieldName } = field;
    api.requireAccess(context, field);
    requireInputSizes(args);
    const resolver = api.resolvers.map((part) => part[parentType.name]?.[fieldName]).find(Boolean);
    if (resolver) return resolver(source as never, args as never, context);
    if (source && fieldName in source) return source[fieldName];
    throw notImplemented(`${parentType.name}.${fieldName}`);
  };
}

/** `settle` is given a valid document. It gives the resolvers' context, and anything to add to the answer. */
export function runQuery<Context>(
  api: Api<Context>,
  request: GraphqlRequest,
  settle: (document: DocumentNode) => { context: Context; extensions?: object },
): object {
  try {
    const document = parse(request.query);
    const errors = validate(api.schema, document);
    if (errors.length > 0) return { errors };
    const { context, ...added } = settle(document);
    const result = executeSync({
      schema: api.schema,
      document,
      operationName: request.operationName,
      variableValues: request.variables,
      contextValue: context,
      fieldResolver: resolverOf(api),
      typeResolver: (value: unknown) => (value as { kind: string }).kind,
    });
    return { ...result, ...added };
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    return { errors: [error] };
  }
}
