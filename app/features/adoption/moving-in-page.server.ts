import { summarizeGlobal, type GlobalSummary } from "~/features/content/summaries";
import type { JobView } from "~/model/base/job";
import { own } from "~/model/base/json";
import { referenceKey, referenceKeysIn } from "~/model/content/references/references";
import type { ReadOnlyReason } from "~/model/content/shop/shop-state";
import { unadoptedMetafields } from "~/model/content/shop/unadopted";
import { db } from "~/platform/db/client.server";
import { latestJob, requireJob, viewJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { findScope, requireScope, SCOPES } from "~/platform/shopify/resources/scopes.server";
import { formatOwnerCounts } from "~/projections/usage/usage-queries.server";
import { discover, FRESH_MS } from "./adoption-page.server";
import { COPY_JOB } from "./copy-images.server";
import { BACKUP_JOB, DISCOVERY_JOB, type DiscoveryCheckpoint } from "./discover.server";
import { hostedFiles } from "./hosted-files";
import { inferGlobals } from "./infer-draft";

export interface FieldGroup {
  title: string;
  fields: { name: string; detail: string }[];
  isAdoptable?: true;
}

export interface MovingInPage {
  readOnly: ReadOnlyReason | null;
  search: JobView;
  globals: GlobalSummary[];
  referenceFields: string[];
  /** What only Accentuate edits. */
  remaining: FieldGroup[];
  /** What Accentuate or another old app edits. */
  doubtful: FieldGroup[];
  /** The kinds of resources that weren't searched. */
  unread: string[];
  /** How many files adopted values have on Accentuate's CDN. */
  fileCount: number;
  lastCopy: JobView | null;
}

/** The search before an adoption serves too, while it is fresh. */
async function searchFor(admin: Admin): Promise<{ search: JobView } & Partial<DiscoveryCheckpoint>> {
  const last = await db.job.findFirst({
    where: { shop: admin.shop, kind: { in: [DISCOVERY_JOB.name, BACKUP_JOB.name] } },
    orderBy: { createdAt: "desc" },
  });
  const isFresh = last?.finishedAt && Date.now() - last.finishedAt.getTime() < FRESH_MS;
  const isUsable = isFresh && (last.status !== "done" || "ownFields" in JSON.parse(last.checkpoint));
  const job = isUsable ? last : await requireJob(admin.shop, (await discover(admin, 0)).id);
  return { ...(JSON.parse(job.checkpoint) as Partial<DiscoveryCheckpoint>), search: await viewJob(job) };
}

export async function loadMovingInPage(admin: Admin): Promise<MovingInPage> {
  const state = await loadShopState(admin);
  const { search, ownFields = [], unread = [] } = await searchFor(admin);
  const { globals, referenceFields } = state.schema;
  const { reasons } = inferGlobals(state);
  const groups = (isCertain: boolean): FieldGroup[] =>
    SCOPES.map(({ name: scope, plural }) => ({
      title: plural,
      fields: ownFields
        .filter((field) => field.scope === scope && field.isCertain === isCertain)
        .filter(({ key }) => !referenceKeysIn(state.schema, scope).includes(key))
        .map(({ key, count, hasFiles }) => ({
          name: key,
          detail: `Filled in on ${formatOwnerCounts({ [scope]: count })}${hasFiles ? ", with files on Accentuate's servers" : ""}`,
        })),
    }));
  const leftOut = unadoptedMetafields(state).map(({ key }) => ({
    name: key,
    detail: own(reasons, key) ?? "Left out so far. It can still be adopted.",
  }));
  const isFilled = ({ fields }: FieldGroup): boolean => fields.length > 0;
  const lastCopy = await latestJob(admin.shop, COPY_JOB);
  return {
    readOnly: state.readOnly,
    search,
    globals: globals.map((global) => summarizeGlobal(state, global)),
    referenceFields: referenceFields.map(
      (field) => `${referenceKey(field)} (${findScope(field.scope)?.plural.toLowerCase() ?? field.scope})`,
    ),
    remaining: [{ title: "Global content", fields: leftOut, isAdoptable: true as const }, ...groups(true)].filter(
      isFilled,
    ),
    doubtful: groups(false).filter(isFilled),
    unread: unread.map((name) => requireScope(name).plural.toLowerCase()),
    fileCount: hostedFiles(state).files.size,
    lastCopy: lastCopy && (await viewJob(lastCopy)),
  };
}
