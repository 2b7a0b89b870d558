// The search that the review and the account of the move both go by.
import type { Job as JobRow } from "@prisma/client";
import { z } from "zod";
import type { JobView } from "~/model/base/job";
import { db } from "~/platform/db/client.server";
import { createShopLock } from "~/platform/db/shop-locks.server";
import { latestJob, startJob, viewJob } from "~/platform/jobs/jobs.server";
import { lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { SCOPES, type Scope } from "~/platform/shopify/resources/scopes.server";
import { BACKUP_JOB, checkpointOf, DISCOVERY_JOB, findingsOf } from "./discover.server";
import type { Findings } from "./holdings";

const FRESH_MS = 60 * 60 * 1000;
const oneAtATime = createShopLock("discovery");

export interface Search {
  job: JobView;
  /** None until it is done. */
  findings: Findings[];
  /** The scopes that the app has no access to. */
  unread: Scope[];
}

/** A copy, an Undo or an edit may have moved owners' files to or from Accentuate's servers. */
async function isOutdated({ shop, createdAt, finishedAt }: JobRow): Promise<boolean> {
  if (!finishedAt) return false;
  const where = { shop, at: { gt: createdAt }, kind: { in: ["job", "own-values"] }, actor: { not: "rules" } };
  return Date.now() - finishedAt.getTime() > FRESH_MS || (await db.historyEntry.count({ where, take: 1 })) > 0;
}

/** Each holds a copy of the store's values. The last one stays, since a review of it may be open. */
async function startSearch(admin: Admin): Promise<JobView> {
  const where = { shop: admin.shop, kind: DISCOVERY_JOB.name, finishedAt: { not: null } };
  const old = await db.job.findMany({ where, orderBy: { createdAt: "desc" }, skip: 1, select: { id: true } });
  await db.job.deleteMany({ where: { ...where, id: { in: old.map(({ id }) => id) } } });
  return startJob(admin, DISCOVERY_JOB, "Look for fields to adopt", {});
}

/** The last one while it holds, or else a new one. An adoption needs a search of its own, which becomes its backup. */
export function currentSearch(admin: Admin, { isForAdoption }: { isForAdoption: boolean }): Promise<Search> {
  return oneAtATime(admin.shop, async () => {
    const last = await latestJob(admin.shop, DISCOVERY_JOB, BACKUP_JOB);
    const unread = await lackingAccess(admin, SCOPES);
    if (last && !(isForAdoption && last.kind === BACKUP_JOB.name) && !(await isOutdated(last))) {
      const findings = last.status === "done" ? await findingsOf(last) : [];
      const isOfSameScopes = (checkpointOf(last).unread ?? unread).length === unread.length;
      if (findings && isOfSameScopes) return { job: await viewJob(last), findings, unread };
    }
    return { job: await startSearch(admin), findings: [], unread };
  });
}

export const rediscoverShape = z.object({});

export function rediscover(admin: Admin): Promise<JobView> {
  return oneAtATime(admin.shop, async () => {
    const last = await latestJob(admin.shop, DISCOVERY_JOB);
    return last && !last.finishedAt ? viewJob(last) : startSearch(admin);
  });
}
