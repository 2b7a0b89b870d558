import type { MessagePort } from "node:worker_threads";
import { printSchema, type GraphQLSchema } from "graphql";
import { adminWith } from "~/platform/shopify/client/admin-client.server";
import type { Access } from "~/platform/shopify/client/admin-request.server";
import { exampleQuery } from "./example-query.server";
import { link } from "./link.server";
import { DEFAULT_NAMING, type Naming } from "./naming";
import type { QueryRequest } from "./prepare-query.server";
import { runQuery } from "./run-query.server";
import { SchemaStore } from "./schema-store.server";

/** What the main thread does for this one, which has no database, no metrics and no log. */
export interface Host extends Access {
  noteOutdatedSchema: (shop: string, reason: string) => void;
}

export interface Caller {
  shop: string;
  /** Sent along, so that the main thread is asked only if Shopify turns it down. */
  token: string | undefined;
  isBarredFromCustomers?: boolean;
}

/** Encoded here, since a long text would hold up the main thread. */
type Body = Uint8Array<ArrayBuffer>;
const encoder = new TextEncoder();

export interface TypedApi {
  answer: (caller: Caller, naming: Naming, request: QueryRequest) => Promise<{ body: Body; shopifyMs: number }>;
  print: (caller: Caller, naming: Naming) => Promise<Body>;
  example: (caller: Caller) => Promise<string>;
  noteChange: (shop: string) => void;
  forgetSchemas: () => void;
}

export function serve(port: MessagePort, ttlMs: number): void {
  const store = new SchemaStore(ttlMs, (shop, error) => void host.noteOutdatedSchema.asEvent(shop, String(error)));
  const accessFor = ({ token }: Caller): Access => ({
    tokenFor: async (shop, rejected) => (token && !rejected ? token : (token = await host.tokenFor(shop, rejected))),
    // Deferred, so that the answer goes first.
    noteOutcome: (outcome, shop) => void setImmediate(() => void host.noteOutcome.asEvent(outcome, shop)),
  });
  // Code is generated from the SDL, and the example must run, so theirs is never more than a moment old.
  const latest = async (caller: Caller, naming: Naming): Promise<GraphQLSchema> =>
    (await store.schemaFor(adminWith(accessFor(caller), caller.shop), naming, performance.now())).schema;
  const api: TypedApi = {
    answer: async (caller, naming, request) => {
      const { result, shopifyMs } = await runQuery(store, accessFor(caller), caller, naming, request);
      return { body: encoder.encode(JSON.stringify(result)), shopifyMs };
    },
    print: async (caller, naming) => encoder.encode(`${printSchema(await latest(caller, naming))}\n`),
    example: async (caller) => exampleQuery(await latest(caller, DEFAULT_NAMING)),
    noteChange: (shop) => {
      store.noteChange(shop);
    },
    forgetSchemas: () => {
      store.clear();
    },
  };
  const host = link<Host>(port, api);
}
