// Search and replace as the admin asks for them.
import { z } from "zod";
import { newScheduleShape } from "~/features/schedules/schedule-actions.server";
import { InvalidInput } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import type { ReadOnlyReason } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { replaceShape, requestOf, scheduleReplace, startReplace } from "./replace.server";
import { replacementShape, searchContent, type SearchAnswer } from "./search.server";
import { startIndexing } from "./update-index.server";

const PAGE_SIZE = 50;

export async function loadSearchPage(admin: Admin): Promise<{ readOnly: ReadOnlyReason | null }> {
  return { readOnly: (await loadShopState(admin)).readOnly };
}

export const searchShape = replaceShape.extend({ replace: replacementShape.optional(), after: z.string().optional() });

export function runSearch(
  admin: Admin,
  { replace, after, ...input }: z.infer<typeof searchShape>,
): Promise<SearchAnswer> {
  const { phrase } = requestOf({ ...input, replace: "" });
  return searchContent(admin, { phrase, replacement: replace, limit: PAGE_SIZE, after });
}

/** `count` is that of the matches which the merchant saw. With `schedule`, nothing changes before that starts. */
export const runReplaceShape = replaceShape.extend({ count: z.int(), schedule: newScheduleShape.optional() });

/** Gives the job, or the name of the schedule. */
export async function runReplace(
  admin: Admin,
  { count, schedule, ...input }: z.infer<typeof runReplaceShape>,
): Promise<JobView | string> {
  const now = await searchContent(admin, { phrase: requestOf(input).phrase, limit: 1 });
  if (now.job) throw new InvalidInput({ "": "The search is still being prepared. Try again when it has finished." });
  if (now.isCountExact && now.count !== count)
    throw new InvalidInput({ "": "The matches have changed since you searched. Check them again." });
  return schedule ? scheduleReplace(admin, input, schedule) : startReplace(admin, input);
}

export function rebuildIndex({ shop }: Admin): Promise<JobView> {
  return startIndexing(shop, { isWhole: true, isAsked: true });
}
