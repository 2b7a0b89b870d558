import type { ScopeSummary } from "~/model/resource";
import type { Admin } from "~/shopify/gateway.server";
import { requireScope, summarizeScope, type Scope } from "~/shopify/scopes.server";
import { lackingAccess } from "~/shopify/shop-details.server";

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
