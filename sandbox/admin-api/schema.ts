import { readFileSync } from "node:fs";
import { buildClientSchema, type GraphQLSchema, type IntrospectionQuery } from "graphql";
import { PROJECT_ROOT } from "../app-config.ts";

interface Annotated {
  name: string;
  requiredAccess?: string | null;
  fields?: Annotated[] | null;
}

const introspection = JSON.parse(
  readFileSync(new URL(".cache/admin-schema.json", PROJECT_ROOT), "utf8"),
) as IntrospectionQuery;

export const adminSchema: GraphQLSchema = buildClientSchema(introspection, { assumeValid: true });

function scopesIn(requiredAccess: string | null | undefined): string[] {
  const [sentence = ""] = (requiredAccess ?? "").split("Also:");
  return [...sentence.matchAll(/`(\w+)` access scope/g)].flatMap(([, scope]) => scope ?? []);
}

/** By `Type` and `Type.field`: the access scopes that Shopify's schema asks for. Any one of them is enough. */
export const requiredScopes: ReadonlyMap<string, string[]> = new Map(
  (introspection.__schema.types as unknown as Annotated[]).flatMap((type) => [
    [type.name, scopesIn(type.requiredAccess)] as const,
    ...(type.fields ?? []).map((field) => [`${type.name}.${field.name}`, scopesIn(field.requiredAccess)] as const),
  ]),
);
