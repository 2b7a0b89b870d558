import { Interrupted } from "~/model/base/interruptions";
import { awaitJob } from "~/platform/jobs/jobs.server";
import { mayReach } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { brokenSubject, contentSubject, loadUsagePage, type FindSubject, type UsagePage } from "./usage-pages.server";

const MAX_WAIT_MS = 10_000;

interface Paging {
  limit: number;
  after?: string;
}

async function answerOwners(admin: Admin, subject: FindSubject, { limit, after }: Paging): Promise<object> {
  const load = (): Promise<UsagePage> => loadUsagePage(admin, subject, after ?? null, limit);
  let page = await load();
  if (page.awaited) {
    await awaitJob(admin, page.awaited.id, MAX_WAIT_MS);
    page = await load();
  }
  if (page.awaited) throw new Interrupted({ status: "started", job: page.awaited });
  const owners = page.owners.map(({ id, scope, title, handle }) => {
    const kind = requireScope(scope);
    return { id, scope, title: mayReach(admin, kind) ? title : kind.label, handle };
  });
  return { count: page.count, owners, next: page.next, checkedAt: page.checkedAt };
}

export function answerUsage(
  admin: Admin,
  { name, row, ...paging }: Paging & { name: string; row?: string },
): Promise<object> {
  return answerOwners(admin, contentSubject(name, row ?? null), paging);
}

export function answerBrokenReferences(admin: Admin, paging: Paging): Promise<object> {
  return answerOwners(admin, brokenSubject(), paging);
}
