import { InvalidInput, Refusal } from "~/model/base/errors";
import { fullKey, splitKey } from "~/model/base/metafield";
import type { ImportError } from "~/model/base/transfer";
import { countWritten } from "~/model/content/edits/count-edits";
import { describeLeft, globalOfEdit, subjectFinder } from "~/model/content/edits/describe-edit";
import { isTableEdit } from "~/model/content/edits/edit";
import { describeObstacle, type Left, type Obstacle } from "~/model/content/edits/outcome";
import { groupFinder } from "~/model/content/shop/changes-between";
import type { ShopState } from "~/model/content/shop/shop-state";
import { translationMetafield } from "~/model/content/translations/translations";
import { localeOf } from "~/model/content/values/content-edit";
import { ChunkedList } from "~/platform/jobs/chunks.server";
import type { Job } from "~/platform/jobs/job.server";
import { commit } from "~/store/commit.server";
import { WriteRefused } from "~/store/write.server";
import type { EditJob } from "./edit-job.server";
import { followReferences } from "./follow-references.server";
import { tryWork, type Tried, type Work } from "./work.server";

const MAX_LISTED = 100;

/** What a job's report says of the content that it left alone. */
export const conflictsOf = (owner: Job["items"]): ChunkedList<{ conflicts: ImportError[] }> =>
  new ChunkedList(owner, "settlement");

/** The work without the tables and languages that Shopify has refused. Nothing where it can't go on without them. */
function withoutRefused(work: Work, { after, made }: Tried, { errors }: WriteRefused): Work | undefined {
  const groupOf = groupFinder(after.schema);
  const messages = new Map(Object.entries(errors).map(([key, message]) => [groupOf(splitKey(key)), message]));
  const barred = work.edits.flatMap((edit, index): [number, Obstacle][] => {
    if (!isTableEdit(edit) || !made.has(edit)) return [];
    const [locale, global = ""] = [localeOf(edit), globalOfEdit(after.schema, edit)?.name];
    const message = messages.get(locale ? fullKey(translationMetafield({ locale, global })) : edit.table);
    return message ? [[index, { reason: "unfit", message }]] : [];
  });
  return work.isInput && barred.length > 0 ? { ...work, barred: [...(work.barred ?? []), ...barred] } : undefined;
}

export async function saveContent(job: EditJob, work: Work): Promise<void> {
  const { admin } = job;
  const mayBeSaved = job.checkpoint.isSent === true;
  if (!job.checkpoint.isFollowed) await followReferences(job, work);
  if (work.edits.length > 0) await job.passPointOfNoReturn();
  await job.remember({ isFollowed: true, isSent: true });
  const last: { tried?: Tried } = {};
  try {
    await commit(admin, async (state) => {
      const tried = (last.tried = await tryWork(admin, state, work));
      if (!mayBeSaved) requireAsPlanned(state, work, tried);
      return tried.proposal;
    });
  } catch (error) {
    if (!(error instanceof InvalidInput || error instanceof Refusal)) throw error;
    const isPartlySaved = job.checkpoint.isPartlySaved === true || (error instanceof WriteRefused && error.isPartial);
    // Where nothing was saved, another try must read the references again.
    await job.remember(isPartlySaved ? { isPartlySaved } : { isFollowed: false, isSent: false });
    const rest = error instanceof WriteRefused && last.tried && withoutRefused(work, last.tried, error);
    if (rest) return saveContent(job, rest);
    throw error;
  }
  if (last.tried) await noteOutcome(job, work, last.tried, mayBeSaved);
}

function requireAsPlanned(state: ShopState, { basedOn = {}, isWhole }: Work, { left, before }: Tried): void {
  if (Object.entries(basedOn).some(([key, digest]) => (state.metafields.get(key)?.compareDigest ?? null) !== digest))
    throw new InvalidInput({ "": "Nothing was saved, since this was changed somewhere else meanwhile." });
  const [obstacle] = isWhole ? describeLeft(left, before) : [];
  if (obstacle) throw new InvalidInput({ "": `Nothing was changed. ${obstacle}. Reload the page and try again.` });
}

/** With `mayBeSaved`, an earlier run may have made the edits that this one found made. */
async function noteOutcome(
  job: EditJob,
  work: Work,
  { left, before, made }: Tried,
  mayBeSaved: boolean,
): Promise<void> {
  if (left.length > 0) await conflictsOf(job.items).keepOnly({ conflicts: conflictsAmong(left, before) });
  const leftEdits = new Set(left.map(({ edit }) => edit));
  const written = work.edits.filter((edit) => (mayBeSaved ? !leftEdits.has(edit) : made.has(edit)));
  const leftAlone = [...new Set([...leftEdits].map(subjectFinder(before)))].slice(0, MAX_LISTED);
  await job.remember({ isCommitted: written.length > 0, isSaved: true, leftAlone, written: countWritten(written) });
}

function conflictsAmong(left: Left[], state: ShopState): ImportError[] {
  const subjectOfEdit = subjectFinder(state);
  const conflicts = left.map((each): ImportError => {
    const { edit, reason } = each;
    // A table that can't be stored is named once, and not with each of its rows.
    const subject =
      (reason === "unfit" && isTableEdit(edit) && globalOfEdit(state.schema, edit)?.label) || subjectOfEdit(edit);
    const fate = reason === "changed" ? "has changed in the meantime" : describeObstacle(each);
    return {
      code: reason === "unfit" ? "invalid" : "conflict",
      message: `${subject} ${fate}${reason === "unfit" ? "." : ", so it was left as it is."}`,
      row: null,
      column: edit.kind === "cell" ? edit.field : null,
    };
  });
  return [...new Map(conflicts.map((conflict) => [conflict.message, conflict])).values()];
}
