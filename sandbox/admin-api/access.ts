import { GraphQLError } from "graphql";
import { REVIEW_SCOPE, REVIEW_TYPE } from "../definitions/product-reviews.ts";
import type { Caller } from "./context.ts";
import { requiredScopes } from "./schema.ts";

export function requireAny({ scopes: granted }: Pick<Caller, "scopes">, scopes: string[], field: string): void {
  if (granted === "all" || scopes.length === 0) return;
  if (scopes.some((scope) => granted.includes(scope) || granted.includes(scope.replace("read_", "write_")))) return;
  const requiredAccess = scopes.map((scope) => `\`${scope}\` access scope`).join(" or ");
  throw new GraphQLError(`Access denied for ${field} field. Required access: ${requiredAccess}.`, {
    extensions: { code: "ACCESS_DENIED", requiredAccess },
  });
}

/** `subject` is a type's name, or `Type.field`. */
export function requireAccess(caller: Caller, subject: string, field: string): void {
  requireAny(caller, requiredScopes.get(subject) ?? [], field);
}

/** Writing an owner's metafields takes the write scope that matches the scope for reading it. */
export function requireWriteAccess(caller: Caller, ownerKind: string, field: string): void {
  const scopes = (requiredScopes.get(ownerKind) ?? []).map((scope) => scope.replace("read_", "write_"));
  requireAny(caller, scopes, field);
}

/** Any app may read reviews, but `write_metaobjects` isn't enough to write them. */
export function requireAccessToType(caller: Caller, type: string, field: string): void {
  if (type === REVIEW_TYPE) requireAny(caller, [REVIEW_SCOPE], field);
}
