import { GraphQLError, type ExecutionResult } from "graphql";
import { own } from "~/model/base/json";
import { indexMetafields, splitKey, type Metafield } from "~/model/base/metafield";
import type { ShopState } from "~/model/content/shop/shop-state";
import { adminWith, MERCHANT_RETRIES, passThrough } from "~/platform/shopify/client/admin-client.server";
import type { Access, QueryCost } from "~/platform/shopify/client/admin-request.server";
import { FollowUps } from "./follow-ups.server";
import { GlobalsReader } from "./globals-reader";
import { queryError } from "./limits";
import { loadTranslations } from "./load-translations.server";
import type { Naming } from "./naming";
import { DataMoved, mergeData } from "./native-query";
import { idVariables } from "./node-ids.server";
import { IDENTITY } from "./plan-query.server";
import {
  GLOBALS,
  InvalidQuery,
  nativeRequest,
  prepareQuery,
  SCHEMA_DIGEST,
  type NativeRequest,
  type Prepared,
  type QueryRequest,
} from "./prepare-query.server";
import { reshape, typedError, UNEXPECTED_TYPE, type NativeError } from "./reshape.server";
import type { SchemaStore, TypedSchema } from "./schema-store.server";
import type { Caller } from "./serve.server";

/** What the query's `shop` field for globals gives. */
type StoredGlobals = Record<string, { nodes?: Metafield[]; compareDigest?: string } | null>;

// A query that keeps failing must not keep the app reading definitions.
const MIN_RELOAD_MS = 2000;

class DefinitionsChanged extends Error {}

function stateFrom(
  { definitions: { schema } }: TypedSchema,
  { plan }: Prepared,
  stored: StoredGlobals | null | undefined,
  translations: Metafield[],
): ShopState {
  if (!stored) throw new GraphQLError("Shopify didn't give the store's global content.");
  const metafields = Object.values(stored)
    .flatMap((page) => page?.nodes ?? [])
    .map((node) => ({ ...node, ...splitKey(node.key) }));
  const globals = schema.globals.filter(({ name }) => plan.needs.has(name));
  return {
    shopId: "",
    metafields: indexMetafields([...metafields, ...translations]),
    schema: { ...schema, globals },
    isSchemaKnown: true,
    readOnly: null,
  };
}

/** One run of one query. */
class Run {
  /** Spent waiting for Shopify. */
  shopifyMs = 0;
  readonly #access: Access;
  readonly #caller: Caller;
  readonly #request: QueryRequest;
  readonly #usage = { adminRequests: 0, requestedQueryCost: 0, actualQueryCost: 0 };

  constructor(access: Access, caller: Caller, request: QueryRequest) {
    this.#access = access;
    this.#caller = caller;
    this.#request = request;
  }

  async on(typed: TypedSchema, mayReload: boolean): Promise<ExecutionResult> {
    const prepared = prepareQuery(typed, this.#request);
    if (prepared.plan.touchesCustomers && this.#caller.isBarredFromCustomers)
      throw queryError("ACCESS_DENIED", "This needs a key that allows customers and orders.");
    const { isBarredFromCustomers } = this.#caller;
    const ids = idVariables(prepared.plan.idArguments, prepared.variables, {
      schema: typed.schema,
      isBarredFromCustomers,
    });
    let data: unknown = {};
    const nativeErrors: GraphQLError[] = [];
    for (const request of prepared.requests) {
      const reply = await this.#ask(request, ids);
      data =
        prepared.requests.length === 1
          ? (reply.data ?? null)
          : mergeData(data, reply.data ?? null, new Set([IDENTITY]));
      nativeErrors.push(...(reply.errors ?? []).map((error) => typedError(error, prepared.plan.selection)));
    }
    if (data === null) return { errors: nativeErrors, data, extensions: { cost: this.#usage } };

    const stored = (data as Record<string, StoredGlobals | null | undefined>)[GLOBALS];
    if (stored && mayReload && (stored[SCHEMA_DIGEST]?.compareDigest ?? null) !== typed.definitions.schemaDigest)
      throw new DefinitionsChanged();
    const admin = adminWith(this.#access, this.#caller.shop, {
      ...MERCHANT_RETRIES,
      onCost: (cost) => {
        this.#count(cost);
      },
    });
    const { locale } = this.#request;
    const language = locale && stored ? await loadTranslations(admin, locale, [...prepared.plan.needs]) : undefined;
    const followUps = new FollowUps(
      admin,
      (fields) => this.#ask(nativeRequest(prepared.operation, fields)),
      prepared.cost,
    );
    const result = await reshape(prepared, this.#request, data, {
      globals: new GlobalsReader(
        () => stateFrom(typed, prepared, stored, language?.metafields ?? []),
        language?.locales,
      ),
      followUp: (step, pointers) => followUps.find(step, pointers),
    });
    const isSurprised = result.errors?.some(({ extensions }) => extensions.code === UNEXPECTED_TYPE);
    if (isSurprised && mayReload && performance.now() - typed.readAt > MIN_RELOAD_MS) throw new DefinitionsChanged();
    const errors = [...nativeErrors, ...(result.errors ?? [])];
    return { ...(errors.length > 0 && { errors }), data: result.data, extensions: { cost: this.#usage } };
  }

  async #ask(
    { query, variableNames }: NativeRequest,
    ids: Record<string, unknown> = {},
  ): Promise<{ data?: unknown; errors?: NativeError[] }> {
    // The ids come last, so that a variable of the same name in the request can't replace them.
    const values = { ...this.#request.variables, ...ids };
    const variables = Object.fromEntries(variableNames.map((name) => [name, own(values, name)]));
    const start = performance.now();
    const { cost, ...reply } = await passThrough(this.#access, this.#caller.shop, query, variables);
    this.shopifyMs += performance.now() - start;
    this.#count(cost);
    return reply;
  }

  #count(cost: QueryCost | undefined): void {
    this.#usage.adminRequests += 1;
    this.#usage.requestedQueryCost += cost?.requestedQueryCost ?? 0;
    this.#usage.actualQueryCost += cost?.actualQueryCost ?? 0;
  }
}

function refusalFor(error: unknown): ExecutionResult {
  if (error instanceof DataMoved)
    return { errors: [queryError("CONFLICT", "The store changed between the parts of this query. Run it again.")] };
  if (error instanceof InvalidQuery) return { errors: error.errors };
  if (error instanceof GraphQLError) return { errors: [error] };
  throw error;
}

export async function runQuery(
  store: SchemaStore,
  access: Access,
  caller: Caller,
  naming: Naming,
  request: QueryRequest,
): Promise<{ result: ExecutionResult; shopifyMs: number }> {
  const start = performance.now();
  const run = new Run(access, caller, request);
  const admin = adminWith(access, caller.shop);
  const typed = await store.schemaFor(admin, naming);
  const result = await run
    .on(typed, true)
    .catch(async (error: unknown) => {
      const mayBeNew = error instanceof InvalidQuery && error.mayBeOutdated && start - typed.readAt > MIN_RELOAD_MS;
      if (!mayBeNew && !(error instanceof DefinitionsChanged)) throw error;
      return run.on(await store.schemaFor(admin, naming, typed.readAt), false);
    })
    .catch(refusalFor);
  return { result, shopifyMs: run.shopifyMs };
}
