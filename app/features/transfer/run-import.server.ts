import type { Job as JobRow } from "@prisma/client";
import { z } from "zod";
import { previewUndo } from "~/features/content/undo-content.server";
import { answerShape } from "~/model/base/answer-shape";
import { InvalidInput, NotFound } from "~/model/base/errors";
import { isUnfinished, type JobView } from "~/model/base/job";
import { findOwningGlobal } from "~/model/content/definitions/schema";
import { requeueJob, requireJob, startJob, viewJob } from "~/platform/jobs/jobs.server";
import { requireReach } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { findScope } from "~/platform/shopify/resources/scopes.server";
import { requireCurrentIndex } from "~/projections/usage/index-status.server";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { requireAnswer, type GivenAnswer } from "~/store/questions.server";
import { exposures, requireApproval } from "~/store/review.server";
import { asAnswered, settleContent, type Decide } from "./content/settle-content.server";
import { splitTarget } from "./datasets.server";
import {
  IMPORT_JOB,
  importCheckpointOf,
  PREVIEW_JOB,
  reversedContent,
  reversedDefinitions,
  REVERT_JOB,
  type Decided,
  type ImportCheckpoint,
} from "./import-jobs.server";
import { contentPlanOf, type ContentPlan } from "./planning/content-plan.server";
import type { ImportInput } from "./planning/dataset";

export const importJobShape = z.object({ id: z.string(), answer: answerShape });
type Input = z.infer<typeof importJobShape>;

/** A job of one of these kinds, unless it is about customers that the caller may not see. */
export async function requireTransfer(admin: Admin, id: string, kinds: string[]): Promise<JobRow> {
  const job = await requireJob(admin.shop, id);
  if (!kinds.includes(job.kind))
    throw new NotFound(`There is no such ${kinds.includes("export") ? "export" : "import"}.`);
  const { kind, name } = splitTarget((JSON.parse(job.input) as { target?: string }).target ?? "");
  const scope = kind === "references" ? findScope(name) : undefined;
  if (scope) requireReach(admin, scope);
  return job;
}

/** Puts the question that the job would run into, while someone is there to answer it. */
async function askAboutRows(admin: Admin, plan: ContentPlan | undefined, decide: Decide): Promise<void> {
  const state = await loadWritableState(admin);
  const loadIndex = async (): Promise<UsageIndex> => {
    await requireCurrentIndex(admin, state);
    return UsageIndex.load(admin.shop);
  };
  if (plan) await settleContent(admin, state, plan, { loadIndex, decide });
}

/** Runs a preview. A repeat finds it running. `asked` is for the admin, which can show questions. */
export function runPreviewed(admin: Admin, id: string, asked?: { answer: GivenAnswer }): Promise<JobView> {
  return withEditLock(admin.shop, async () => {
    const job = await requireTransfer(admin, id, ["preview", "import"]);
    if (job.kind === "import") return viewJob(job);
    if (job.status !== "done") throw new InvalidInput({ "": "This preview hasn't finished, so it can't be run." });
    const plan = await contentPlanOf({ shop: admin.shop, jobId: job.id }).first();
    const approved = requireApproval(admin, plan?.publishes ?? []);
    await askAboutRows(admin, asked && plan, asAnswered(asked?.answer));
    const decided: Decided = { isAsked: asked !== undefined, answer: asked?.answer };
    return requeueJob({ ...admin, approved }, { id: job.id, from: PREVIEW_JOB }, IMPORT_JOB, {
      ...(JSON.parse(job.input) as ImportInput),
      ...decided,
    });
  });
}

export function canRevert(job: JobView, { isCommitted }: Partial<ImportCheckpoint>): boolean {
  return job.kind === "import" && !isUnfinished(job) && (job.items.done > 0 || isCommitted === true);
}

export function revertImport(admin: Admin, { id, answer }: Input): Promise<JobView> {
  return withEditLock(admin.shop, async () => {
    const job = await requireTransfer(admin, id, ["import"]);
    if (!canRevert(await viewJob(job), importCheckpointOf(job)))
      throw new InvalidInput({ "": "This import changed nothing that could be undone." });
    const notes = [
      "What it changed will be put back. Anything that has changed again since is left alone and reported.",
    ];
    const state = await loadWritableState(admin);
    const steps = await reversedDefinitions(admin.shop, job.id);
    if ((await contentPlanOf({ shop: admin.shop, jobId: job.id }).first())?.schema)
      notes.push(`The definitions that it added or changed ${steps.length > 0 ? "go back too" : "stay"}.`);
    const plan = await reversedContent(admin.shop, job.id);
    const { after, effects } = previewUndo(state, await UsageIndex.load(admin.shop), steps);
    const exposed = (plan?.edits ?? []).flatMap(({ global, storedUnder = global }) => {
      const now = findOwningGlobal(after.schema.globals, global.name);
      return now ? exposures(storedUnder, now) : [];
    });
    const approved = requireApproval(admin, [...effects, ...exposed]);
    const question = { title: `Undo “${job.title}”?`, notes, decisions: [], confirmLabel: "Undo" };
    const asked: unknown[] = [];
    await askAboutRows(admin, plan, (change, { decisions }) => {
      asked.push(change);
      return requireAnswer(change, { ...question, decisions }, answer);
    });
    if (asked.length === 0) requireAnswer(id, question, answer);
    const { target } = JSON.parse(job.input) as { target: string };
    return startJob({ ...admin, approved, reverses: job.id }, REVERT_JOB, `Undo: ${job.title}`, {
      id: job.id,
      target,
      isAsked: true,
      answer,
    });
  });
}
