import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import type { ResourceSummary } from "~/model/base/resource";
import { everydayOf } from "~/model/content/layers/layers.server";
import type { ShopState } from "~/model/content/shop/shop-state";
import { awaitJob } from "~/platform/jobs/jobs.server";
import { giveWay } from "~/platform/runtime/give-way.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { findOwnersById } from "~/platform/shopify/owners/owner-queries.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { countIndexed, fileSites, findIndexed, MAX_COUNTED_OWNERS } from "./index-store.server";
import { describeMatch, holdsPhrase, type SearchMatch } from "./matches.server";
import { foldPassage, type Phrase } from "./phrase";
import { loadSearchedFields, readOwners, sitesOfOwner } from "./read-owners.server";
import { sharedSites, type Site } from "./sites.server";
import { catchUp, type SearchIndexStatus } from "./update-index.server";

const MAX_PHRASE_LENGTH = 1000;
const BUILD_WAIT_MS = 3000;

const line = z.string().max(MAX_PHRASE_LENGTH, `Use at most ${MAX_PHRASE_LENGTH.toLocaleString("en")} characters.`);
export const findShape = line.refine((text) => foldPassage(text).trim() !== "", "Enter the words to find.");
export const replacementShape = line.regex(/^[^\r\n]*$/, "Keep the replacement on one line.");

export interface SearchRequest {
  phrase: Phrase;
  /** With it, each match says what it would become. */
  replacement?: string;
  limit: number;
  after?: string;
}

export interface SearchAnswer {
  count: number;
  /** False where there are more than were counted, or the index is still being built. */
  isCountExact: boolean;
  matches: SearchMatch[];
  next: string | null;
  checkedAt: string;
  /** While it is there, products and other owners may be missing. */
  job?: JobView;
}

interface Found {
  site: Site;
  owner?: ResourceSummary;
  /** Where a page that starts with it begins: an owner's id or nothing, and how many of its matches come before. */
  cursor: string;
}

async function sharedMatches(state: ShopState, contexts: ScopeFields[], phrase: Phrase): Promise<Found[]> {
  const sites: Site[] = [];
  for (const some of sharedSites(everydayOf(state), contexts)) {
    sites.push(...some.filter((site) => holdsPhrase(site, phrase)));
    await giveWay();
  }
  return sites.map((site, index) => ({ site, cursor: `${index}@` }));
}

/** They are read from Shopify, and filed again in case the index had missed a change. */
async function ownMatches(admin: Admin, contexts: ScopeFields[], ids: string[], phrase: Phrase): Promise<Found[]> {
  const found = new Map<string, Found[]>();
  const filed = new Map(ids.map((id): [string, Site[]] => [id, []]));
  for (const context of contexts)
    for (const owner of await readOwners(
      admin,
      context,
      ids.filter((id) => scopeOfId(id).name === context.scope.name),
    )) {
      const { sites } = sitesOfOwner(context, owner);
      filed.set(owner.id, sites);
      found.set(
        owner.id,
        sites
          .filter((site) => holdsPhrase(site, phrase))
          .map((site, index) => ({ site, owner, cursor: `${index}@${owner.id}` })),
      );
    }
  await fileSites(admin.shop, filed);
  return ids.flatMap((id) => found.get(id) ?? []);
}

/** A small store's index is ready within the request. */
async function awaitIndex(admin: Admin, state: ShopState): Promise<SearchIndexStatus & { contexts: ScopeFields[] }> {
  const known = await loadSearchedFields(admin, state);
  const status = await catchUp(admin, known);
  const isDone = status.awaited && (await awaitJob(admin, status.awaited.id, BUILD_WAIT_MS)).status === "done";
  const contexts = isDone ? await loadSearchedFields(admin, state) : known;
  return { ...(status.awaited ? await catchUp(admin, contexts) : status), contexts };
}

export async function searchContent(
  admin: Admin,
  { phrase, replacement, limit, after }: SearchRequest,
): Promise<SearchAnswer> {
  const [, skipped, from] = /^(\d{1,9})@([\w:/]*)$/.exec(after ?? "0@") ?? [];
  if (from === undefined) throw new InvalidInput({ after: "Give the `next` of an earlier answer." });
  const { shop } = admin;
  const state = await loadShopState(admin);
  const { contexts, checkedAt, awaited } = await awaitIndex(admin, state);
  const shared = await sharedMatches(state, contexts, phrase);
  const found = from === "" ? shared.slice(Number(skipped), Number(skipped) + limit + 1) : [];

  let counted = await countIndexed(shop, phrase);
  const areMany = counted.owners > MAX_COUNTED_OWNERS;
  const wanted = counted.owners > 0 ? limit - found.length : -1;
  const ids = wanted >= 0 ? await findIndexed(shop, phrase, { from, limit: wanted + 1, areMany }) : [];
  const own = await ownMatches(admin, contexts, ids.slice(0, wanted), phrase);
  found.push(...own.filter(({ site, cursor }) => site.owner !== from || Number.parseInt(cursor) >= Number(skipped)));
  if (ids.length > 0 && !areMany) counted = await countIndexed(shop, phrase);

  const page = found.slice(0, limit);
  const unnamed = page.flatMap(({ site, owner }) => (site.owner && !owner ? site.owner : []));
  const scheduled = await findOwnersById(admin, unnamed);
  return {
    count: shared.length + counted.cells,
    isCountExact: !areMany && !awaited,
    matches: await withRendering(shop, () =>
      page.map(({ site, owner = scheduled.get(site.owner ?? "") }) => describeMatch(site, owner, phrase, replacement)),
    ),
    next: found[limit]?.cursor ?? (ids[wanted] ? `0@${ids[wanted]}` : null),
    checkedAt,
    ...(awaited && { job: awaited }),
  };
}
