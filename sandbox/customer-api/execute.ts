import { readFileSync } from "node:fs";
import { buildClientSchema, getOperationAST, type IntrospectionQuery } from "graphql";
import { requireAny } from "../admin-api/access.ts";
import { notImplemented } from "../admin-api/context.ts";
import type { GraphqlRequest } from "../admin-api/execute.ts";
import { PROJECT_ROOT } from "../app-config.ts";
import { runQuery, type Api } from "../run-query.ts";
import { resolvers, type Context } from "./resolvers.ts";

const { data: introspection } = JSON.parse(
  readFileSync(new URL(".cache/customer-schema.json", PROJECT_ROOT), "utf8"),
) as { data: IntrospectionQuery };

const CUSTOMER_API: Api<Context> = {
  schema: buildClientSchema(introspection, { assumeValid: true }),
  resolvers: [resolvers],
  // The schema's other scopes, such as `customer_read_pre_authenticated`, are states of signing in, and no app's to ask for.
  requireAccess(context, { parentType, fieldName }) {
    if (parentType.name === "Mutation") requireAny(context, ["customer_write_customers"], fieldName);
    else if (fieldName === "customer") requireAny(context, ["customer_read_customers"], fieldName);
  },
};

export function answer(request: GraphqlRequest, context: Context): object {
  return runQuery(CUSTOMER_API, request, (document) => {
    if (getOperationAST(document, request.operationName)?.directives?.length) throw notImplemented("@inContext");
    return { context };
  });
}
