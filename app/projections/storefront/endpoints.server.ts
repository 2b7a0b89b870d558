import { own } from "~/model/base/json";
import { localesFor, localize } from "~/model/content/localize";
import type { ReferenceLists } from "~/model/content/references";
import { resolveReferences, type PublicContent } from "~/model/content/resolve";
import { SCOPES } from "~/platform/shopify/scopes.server";
import { findOwners } from "./find-owners.server";
import type { Fresh } from "./freshness.server";
import { MAX_HANDLES_PER_LOOKUP } from "./owner-lookups.server";
import type { ProxyQuery } from "./proxy-signature";
import type { Snapshot } from "./snapshot.server";
import { getSnapshot } from "./snapshot-store.server";

export class BadProxyRequest extends Error {}

const SERVED_SCOPES = SCOPES.filter(({ handleFilter }) => handleFilter);

/** The parameters that an answer depends on, besides the shop. */
export const ENDPOINT_PARAMS = ["only", "include", "locale", ...SERVED_SCOPES.map(({ name }) => name)];

function listParam({ params }: ProxyQuery, name: string): string[] {
  const items = (params.get(name) ?? "").split(",").map((item) => item.trim());
  return [...new Set(items.filter(Boolean))];
}

function contentFor({ params }: ProxyQuery, { content, locales }: Snapshot): PublicContent {
  return localize(content, localesFor(params.get("locale"), locales));
}

function narrow(content: PublicContent, names: Set<string>): PublicContent {
  const pick = <Value>(
    record: Record<string, Value>,
    isWanted = (name: string) => names.has(name),
  ): Record<string, Value> => Object.fromEntries(Object.entries(record).filter(([name]) => isWanted(name)));
  const definitions = pick(content.definitions, (name) => names.has(content.definitions[name]?.section ?? name));
  return { fields: pick(content.fields), sections: pick(content.sections), definitions };
}

async function answerConfig(query: ProxyQuery): Promise<Fresh<object>> {
  const { value: snapshot, freshUntil } = await getSnapshot(query.shop);
  const only = listParam(query, "only");
  const whole = contentFor(query, snapshot);
  const { definitions, ...content } = only.length > 0 ? narrow(whole, new Set(only)) : whole;
  const extras = listParam(query, "include").includes("definitions") && { definitions };
  return { value: { version: snapshot.version, ...content, ...extras }, freshUntil };
}

function resolveLists(content: PublicContent, keys: string[], lists: ReferenceLists): object {
  const resolved = keys.map((key) => [key, resolveReferences(content, own(lists, key) ?? [])] as const);
  return Object.fromEntries(resolved.filter(([, references]) => references.length > 0));
}

async function answerReferences(query: ProxyQuery): Promise<Fresh<object>> {
  const asked = SERVED_SCOPES.filter(({ name }) => query.params.has(name)).map((scope) => ({
    scope,
    handles: listParam(query, scope.name),
  }));
  const total = asked.reduce((sum, { handles }) => sum + handles.length, 0);
  if (total === 0) {
    throw new BadProxyRequest(
      `Name at least one resource, as in ?product=green-tea. Served: ${SERVED_SCOPES.map(({ name }) => name).join(", ")}.`,
    );
  }
  if (total > MAX_HANDLES_PER_LOOKUP)
    throw new BadProxyRequest(`Ask for at most ${MAX_HANDLES_PER_LOOKUP} handles at once, not ${total}.`);

  const snapshot = await getSnapshot(query.shop);
  const content = contentFor(query, snapshot.value);
  const answer = { value: {} as Record<string, object>, freshUntil: snapshot.freshUntil };
  for (const { scope, handles } of asked) {
    const keys = snapshot.value.referenceKeys[scope.name] ?? [];
    const owners = await findOwners({ shop: query.shop, scope, keys }, handles);
    const resolved = [...owners].map(
      ([handle, { value }]) => [handle, value && resolveLists(content, keys, value)] as const,
    );
    answer.value[scope.name] = Object.fromEntries(resolved);
    // An answer that lacks a handle is not worth keeping.
    const ends = handles.map((handle) => owners.get(handle)?.freshUntil ?? 0);
    answer.freshUntil = Math.min(answer.freshUntil, ...ends);
  }
  return answer;
}

export interface Endpoint {
  route: string;
  make: (query: ProxyQuery) => Promise<Fresh<object>>;
}

const CONFIG: Endpoint = { route: "config", make: answerConfig };
const REFERENCES: Endpoint = { route: "references", make: answerReferences };
const ENDPOINTS = new Map([
  ...["", "/", "/config", "/config/"].map((path) => [path, CONFIG] as const),
  ...["/references", "/references/"].map((path) => [path, REFERENCES] as const),
]);

/** `path` is what follows the proxy's own path. */
export function findEndpoint(path: string): Endpoint | undefined {
  return ENDPOINTS.get(path);
}
