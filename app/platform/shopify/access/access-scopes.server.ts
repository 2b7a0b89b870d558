import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";
import type { Scope } from "../resources/scopes.server";

const GRANTED_SCOPES = graphql(`
  query GrantedScopes {
    currentAppInstallation {
      accessScopes {
        handle
      }
    }
  }
`);

export async function grantedScopes(admin: Admin): Promise<string[]> {
  return (await admin.request(GRANTED_SCOPES, {})).currentAppInstallation.accessScopes.map(({ handle }) => handle);
}

/** Those of `scopes` whose optional access the merchant hasn't granted. */
export async function lackingAccess(admin: Admin, scopes: Scope[]): Promise<Scope[]> {
  if (!scopes.some(({ accessScope }) => accessScope)) return [];
  const granted = await grantedScopes(admin);
  return scopes.filter(({ accessScope }) => accessScope && !granted.includes(accessScope));
}
