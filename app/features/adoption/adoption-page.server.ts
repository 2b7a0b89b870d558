import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { contentOf, holdsJson, type Metafield } from "~/model/base/metafield";
import { referenceKeysIn } from "~/model/content/references/references";
import { READ_ONLY_MESSAGES, storedGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { mayAdopt, usesAccentuate } from "~/model/content/shop/unadopted";
import { createShopLock } from "~/platform/db/shop-locks.server";
import { latestJob, startJob, viewJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { formatOwnerCounts } from "~/projections/usage/usage-queries.server";
import { DISCOVERY_JOB, foundReferenceFields } from "./discover.server";
import { labelFor, type Draft } from "./draft";
import { inferGlobals, isRowTable } from "./infer-draft";

export const FRESH_MS = 60 * 60 * 1000;
const SAMPLED_ITEMS = 3;
const oneAtATime = createShopLock("discovery");

function refusalFor(state: ShopState): string | null {
  return state.readOnly && !mayAdopt(state) ? READ_ONLY_MESSAGES[state.readOnly] : null;
}

export async function loadAdoptableState(admin: Admin): Promise<ShopState> {
  const state = await loadShopState(admin);
  const refusal = refusalFor(state);
  if (refusal) throw new InvalidInput({ "": refusal });
  return state;
}

export function discover(admin: Admin, maxAgeMs: number): Promise<JobView> {
  return oneAtATime(admin.shop, async () => {
    const last = await latestJob(admin.shop, DISCOVERY_JOB);
    const isUsable = last && (!last.finishedAt || Date.now() - last.finishedAt.getTime() < maxAgeMs);
    return isUsable ? viewJob(last) : startJob(admin, DISCOVERY_JOB, "Look for reference fields", {});
  });
}

export const rediscoverShape = z.object({});

export function rediscover(admin: Admin): Promise<JobView> {
  return discover(admin, 0);
}

/** A metafield with only the first items of its list, and how many follow. */
export interface Sample {
  metafield: Metafield;
  more: number;
}

function sampleOf(metafield: Metafield): Sample {
  const content = holdsJson(metafield.type) && contentOf(metafield);
  if (!Array.isArray(content) || content.length <= SAMPLED_ITEMS) return { metafield, more: 0 };
  return {
    metafield: { ...metafield, value: JSON.stringify(content.slice(0, SAMPLED_ITEMS)) },
    more: content.length - SAMPLED_ITEMS,
  };
}

export interface AdoptionPage {
  /** Why nothing can be adopted, if so. */
  refusal: string | null;
  isFromAccentuate: boolean;
  discovery: JobView;
  draft: Draft;
  /** The start of what is stored, by field name. */
  samples: Record<string, Sample>;
  /** By name, why something that was found isn't proposed. */
  reasons: Record<string, string>;
  /** Where to go once it is adopted. */
  nextPath: string;
  /** For each of the draft's reference fields, who has a value in it. */
  users: string[];
  withRowKeys: string[];
}

export async function loadAdoptionPage(admin: Admin): Promise<AdoptionPage> {
  const state = await loadShopState(admin);
  const discovery = await discover(admin, FRESH_MS);
  const found = discovery.status === "done" ? await foundReferenceFields(admin.shop, discovery.id) : [];
  const fresh = found.filter(
    ({ scope, namespace, name }) => !referenceKeysIn(state.schema, scope).includes(`${namespace}.${name}`),
  );
  const { reasons, ...globals } = inferGlobals(state);
  return {
    refusal: refusalFor(state),
    isFromAccentuate: state.readOnly === "unadopted",
    discovery,
    draft: {
      ...globals,
      referenceFields: fresh.map(({ count, ...field }) => ({
        ...field,
        label: labelFor(field.name),
        multiple: true,
        isIncluded: true,
      })),
    },
    samples: Object.fromEntries(
      globals.fields
        .flatMap(({ name }) => storedGlobal(state, name) ?? [])
        .map((metafield) => [metafield.key, sampleOf(metafield)]),
    ),
    reasons,
    nextPath: usesAccentuate(state) ? "/app/moving-in" : "/app/globals",
    users: fresh.map(({ scope, count }) => formatOwnerCounts({ [scope]: count })),
    withRowKeys: globals.sections.map(({ name }) => name).filter((name) => isRowTable(storedGlobal(state, name))),
  };
}
