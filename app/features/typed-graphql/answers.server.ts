import type { Admin } from "~/platform/shopify/client/gateway.server";
import type { Naming } from "./thread/naming";
import type { QueryRequest } from "./thread/prepare-query.server";
import { callerFor, typedThread } from "./typed-thread.server";

export async function answerQuery(admin: Admin, naming: Naming, request: QueryRequest): Promise<Response> {
  const caller = await callerFor(admin);
  const start = performance.now();
  const { body, shopifyMs } = await typedThread().answer(caller, naming, request);
  const typingMs = Math.max(0, performance.now() - start - shopifyMs);
  return new Response(body, {
    headers: {
      "Content-Type": "application/json",
      "Cache-Control": "no-store",
      "Server-Timing": `shopify;dur=${shopifyMs.toFixed(3)}, typing;dur=${typingMs.toFixed(3)}`,
    },
  });
}

export async function answerSdl(admin: Admin, naming: Naming): Promise<Response> {
  const caller = await callerFor(admin);
  return new Response(await typedThread().print(caller, naming), {
    headers: {
      "Content-Type": "text/plain; charset=utf-8",
      "Content-Disposition": 'inline; filename="schema.graphql"',
      "Cache-Control": "no-store",
    },
  });
}
