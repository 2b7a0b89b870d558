import { getDirectiveValues, getOperationAST, getVariableValues, GraphQLError, type DocumentNode } from "graphql";
import { requireImplemented } from "../admin-api/context.ts";
import type { GraphqlRequest } from "../admin-api/execute.ts";
import { runQuery, type Api } from "../run-query.ts";
import { localesOf } from "../shops/settings.ts";
import { DEFAULT_COUNTRY } from "../storefront/countries.ts";
import { catalogResolvers } from "./catalog.ts";
import { languageCodeOf, type Context } from "./context.ts";
import { customDataResolvers } from "./custom-data.ts";
import { fileResolvers } from "./files.ts";
import { filterResolvers } from "./filters.ts";
import { storefrontSchema, tokenOnlyFields } from "./schema.ts";

type Caller = Omit<Context, "locale" | "country">;

const STOREFRONT_API: Api<Context> = {
  schema: storefrontSchema,
  resolvers: [catalogResolvers, customDataResolvers, fileResolvers, filterResolvers],
  requireAccess({ hasToken }, { parentType, fieldName }) {
    const requiredAccess = !hasToken && tokenOnlyFields.get(`${parentType.name}.${fieldName}`);
    if (requiredAccess)
      throw new GraphQLError(`Access denied for ${fieldName} field. Required access: ${requiredAccess}`, {
        extensions: { code: "ACCESS_DENIED", requiredAccess },
      });
  },
};

/** Nothing for an operation without `@inContext`, and for one that is about to be refused. */
function askedContext(
  document: DocumentNode,
  { variables, operationName }: GraphqlRequest,
): { language?: string | null; country?: string | null } | undefined {
  const [operation, directive] = [getOperationAST(document, operationName), storefrontSchema.getDirective("inContext")];
  if (!operation || !directive) return undefined;
  const { coerced } = getVariableValues(storefrontSchema, operation.variableDefinitions ?? [], variables ?? {});
  return coerced && getDirectiveValues(directive, operation, coerced);
}

export function answer(request: GraphqlRequest, caller: Caller): object {
  return runQuery(STOREFRONT_API, request, (document) => {
    const asked = askedContext(document, request);
    requireImplemented(asked ?? {}, ["language", "country"], "@inContext");
    const published = localesOf(caller.shop).filter((language) => language.published);
    const { locale = "en" } =
      published.find((other) => languageCodeOf(other.locale) === asked?.language) ??
      published.find(({ primary }) => primary) ??
      {};
    const country = asked?.country ?? DEFAULT_COUNTRY;
    return {
      context: { ...caller, locale, country },
      ...(asked && { extensions: { context: { country, language: languageCodeOf(locale) } } }),
    };
  });
}
