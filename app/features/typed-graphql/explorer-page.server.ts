import { apiUrl } from "~/platform/http/api-responses.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { callerFor, typedThread } from "./typed-thread.server";

export interface ExplorerPage {
  example: string;
  endpoint: string;
}

export async function loadExplorerPage(admin: Admin): Promise<ExplorerPage> {
  const caller = await callerFor(admin);
  return { example: await typedThread().example(caller), endpoint: `${apiUrl()}/graphql` };
}
