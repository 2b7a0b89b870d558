import { setTimeout as sleep } from "node:timers/promises";
import { readJob } from "~/jobs/jobs.server";
import { InvalidInput } from "~/model/errors";
import { Interrupted } from "~/model/interruptions";
import { isUnfinished } from "~/model/job";
import type { Admin } from "~/shopify/gateway.server";
import { brokenSubject, contentSubject, loadUsagePage, type FindSubject, type UsagePage } from "./usage-pages.server";

const [DEFAULT_LIMIT, MAX_LIMIT] = [50, 250];
const [MAX_WAIT_MS, POLL_MS] = [10_000, 100];

async function answerOwners(admin: Admin, subject: FindSubject, search: URLSearchParams): Promise<object> {
  const limit = Number(search.get("limit") ?? DEFAULT_LIMIT);
  if (!Number.isInteger(limit) || limit < 1 || limit > MAX_LIMIT)
    throw new InvalidInput({ limit: `Use a whole number from 1 to ${MAX_LIMIT}.` });
  const load = (): Promise<UsagePage> => loadUsagePage(admin, subject, search.get("after"), limit);
  let page = await load();
  if (page.awaited) {
    const deadline = Date.now() + MAX_WAIT_MS;
    while (Date.now() < deadline && isUnfinished(await readJob(admin, page.awaited))) await sleep(POLL_MS);
    page = await load();
  }
  if (page.awaited) throw new Interrupted({ status: "started", job: page.awaited });
  const owners = page.owners.map(({ id, scope, title, handle }) => ({ id, scope, title, handle }));
  return { count: page.count, owners, next: page.next, checkedAt: page.checkedAt };
}

export function answerUsage(admin: Admin, name: string | undefined, search: URLSearchParams): Promise<object> {
  return answerOwners(admin, contentSubject(name, search.get("row")), search);
}

export function answerBrokenReferences(admin: Admin, search: URLSearchParams): Promise<object> {
  return answerOwners(admin, brokenSubject(), search);
}
