import { workOf, type Work } from "~/features/content/changes/work.server";
import { own } from "~/model/base/json";
import type { MetafieldChange } from "~/model/base/metafield";
import { contentChanges } from "~/model/content/codec/content-changes.server";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { diff } from "~/model/content/edits/diff";
import { scheduleNotes } from "~/model/content/layers/schedule-notes.server";
import { decodeGlobal, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import type { Content } from "~/model/content/values/tables";
import type { Job } from "~/platform/jobs/job.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import type { ImportReport } from "./import-report.server";

/** Some of a global's tables, as they should become. */
export interface PlannedContent {
  global: GlobalDefinition;
  after: Content;
}

/** The shop with some planned content. It is checked and sanitised as in any save. */
export function withContent(shop: string, state: ShopState, planned: PlannedContent[]): Promise<ShopState> {
  const changesFor = ({ global, after }: PlannedContent): MetafieldChange[] =>
    contentChanges(
      decodeGlobal(state, global).filter(({ table }) => own(after, table.name)),
      after,
    );
  return withRendering(shop, () => withChanges(state, planned.flatMap(changesFor)));
}

/** Keeps the edits that a preview has promised for the shop's own metafields. A sheet edits what shoppers see. */
export async function keepWork(
  job: Job,
  report: ImportReport,
  before: ShopState,
  after: ShopState,
  options: Pick<Work, "isOfShown" | "ignoresRequired"> = { isOfShown: true },
): Promise<void> {
  const edits = diff(before, after);
  for (const note of Object.values(scheduleNotes(before, after))) report.note(note);
  await (edits.length > 0
    ? workOf(job.items).keepOnly({ edits, ...options, isInput: true })
    : workOf(job.items).clear());
}
