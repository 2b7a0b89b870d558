import type { GraphQLSchema } from "graphql";
import { LRUCache } from "lru-cache";
import { onMissedEvents, onShopEvent } from "~/db/shop-events.server";
import { log } from "~/log.server";
import { fullKey } from "~/model/metafield";
import { SCHEMA_METAFIELD } from "~/model/schema-format";
import { lackingAccess } from "~/shopify/access-scopes.server";
import { listMetaobjectTypes, listOwnerFields } from "~/shopify/custom-definitions.server";
import { adminFor } from "~/shopify/gateway.server";
import { loadShopState } from "~/shopify/read-metafields.server";
import { SCOPES } from "~/shopify/scopes.server";
import { MEGABYTE, TTL_MS } from "~/storefront/freshness.server";
import { composeSchema, type CustomDefinitions } from "./compose.server";
import type { Naming } from "./naming";
import { forgetQueries } from "./prepare-query.server";

export interface TypedSchema {
  /** Unique in this process. */
  id: number;
  schema: GraphQLSchema;
  definitions: CustomDefinitions;
  /** When the reading of its definitions began. */
  readAt: number;
}

// Generous estimates of what Shopify's types, and each custom field, take in memory.
const [BASE_BYTES, BYTES_PER_FIELD] = [MEGABYTE, 2000];

const schemas = new LRUCache<string, TypedSchema>({
  maxSize: 128 * MEGABYTE,
  sizeCalculation: ({ definitions: { metaobjects, ownerFields, schema } }) =>
    BASE_BYTES +
    BYTES_PER_FIELD *
      [...metaobjects.flatMap(({ fields }) => fields), ...Object.values(ownerFields).flat(), ...schema.globals].length,
  dispose: forgetQueries,
});
const loads = new Map<string, { readAt: number; loaded: Promise<TypedSchema> }>();
const changeTimes = new LRUCache<string, number>({ max: 50_000 });
let lastId = 0;

onShopEvent("definitions", (shop) => changeTimes.set(shop, performance.now()));
onMissedEvents(() => {
  schemas.clear();
});

async function loadDefinitions(shop: string): Promise<CustomDefinitions> {
  const admin = adminFor(shop);
  const closed = await lackingAccess(admin, SCOPES);
  const open = SCOPES.filter((scope) => !closed.includes(scope));
  const [{ schema, metafields }, metaobjects, ownerFields] = await Promise.all([
    loadShopState(admin),
    listMetaobjectTypes(admin),
    Promise.all(open.map(async (scope) => [scope.name, await listOwnerFields(admin, scope)] as const)),
  ]);
  const schemaDigest = metafields.get(fullKey(SCHEMA_METAFIELD))?.compareDigest ?? null;
  return { schema, schemaDigest, metaobjects, ownerFields: Object.fromEntries(ownerFields) };
}

function load(key: string, shop: string, naming: Naming, notBefore: number): Promise<TypedSchema> {
  const running = loads.get(key);
  if (running && running.readAt > notBefore) return running.loaded;
  const readAt = performance.now();
  const compose = async (): Promise<TypedSchema> => {
    const definitions = await loadDefinitions(shop);
    const typed = { id: (lastId += 1), schema: await composeSchema(definitions, naming), definitions, readAt };
    if (readAt > (schemas.peek(key)?.readAt ?? 0)) schemas.set(key, typed);
    return typed;
  };
  const loaded = compose().finally(() => loads.get(key)?.readAt === readAt && loads.delete(key));
  loads.set(key, { readAt, loaded });
  return loaded;
}

/**
 * A shop's schema, read after the last change that the app heard of and after `notBefore`. Shopify sends no webhook for
 * metaobject definitions, so one that is older than the TTL is used while it is read again.
 */
export async function typedSchemaFor(shop: string, naming: Naming, notBefore = 0): Promise<TypedSchema> {
  const [key, since] = [`${shop} ${JSON.stringify(naming)}`, Math.max(notBefore, changeTimes.get(shop) ?? 0)];
  const known = schemas.get(key);
  if (!known || known.readAt <= since) return load(key, shop, naming, since);
  if (performance.now() - known.readAt > TTL_MS)
    load(key, shop, naming, since).catch((error: unknown) => {
      log.info({ shop, reason: String(error) }, "Keeping the last typed schema");
    });
  return known;
}
