import { Refusal } from "~/model/base/errors";
import type { ScopeSummary } from "~/model/base/resource";
import { lackingAccess } from "./access-scopes.server";
import type { Admin } from "../client/gateway.server";
import { requireScope, summarizeScope, type Scope } from "../resources/scopes.server";

export interface AccessNeeded {
  accessScope: string;
  scope: ScopeSummary;
}

export function accessNeededFor(scope: Scope): AccessNeeded {
  return { accessScope: scope.accessScope ?? "", scope: summarizeScope(scope) };
}

/** A scope's page, or what the merchant must grant before it can be loaded. */
export async function ifGranted<Page>(
  admin: Admin,
  scopeName: string | undefined,
  load: (scope: Scope) => Promise<Page>,
): Promise<Page | AccessNeeded> {
  const scope = requireScope(scopeName);
  return (await lackingAccess(admin, [scope])).length > 0 ? accessNeededFor(scope) : load(scope);
}

/** An API key reaches customers and orders only if it was made to. */
export function mayReach({ isBarredFromCustomers }: Admin, { isCustomerData }: Scope): boolean {
  return !(isBarredFromCustomers && isCustomerData);
}

export function requireReach(admin: Admin, scope: Scope): void {
  if (!mayReach(admin, scope))
    throw new Refusal(403, "forbidden", "This needs a key that allows customers and orders.", "Authorization");
}

/** For the API, which has no way to ask the merchant. */
export async function requireGranted(admin: Admin, scopeName: string | undefined): Promise<Scope> {
  const scope = requireScope(scopeName);
  requireReach(admin, scope);
  if ((await lackingAccess(admin, [scope])).length === 0) return scope;
  const message = `The app has no access to ${scope.plural.toLowerCase()}. Allow it under “Advanced → Collections, pages and more”.`;
  throw new Refusal(403, "forbidden", message);
}
