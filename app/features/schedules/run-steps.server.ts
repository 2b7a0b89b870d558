import { dequal } from "dequal";
import { randomUUID } from "node:crypto";
import { shiftedTokens } from "~/model/content/references/pins";
import { shorten } from "~/model/base/differences";
import { errorsAmong, InvalidInput, requireNoErrors } from "~/model/base/errors";
import { Interrupted } from "~/model/base/interruptions";
import { MAX_METAFIELDS_PER_WRITE, sizeError, type MetafieldChange } from "~/model/base/metafield";
import {
  findSchedule,
  nextStep,
  scheduleChange,
  schedulesOf,
  type Schedule,
  type Step,
} from "~/model/content/schedules/schedules";
import { withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { awaitJob, startJob } from "~/platform/jobs/jobs.server";
import { isQueueStopping } from "~/platform/jobs/queue.server";
import { ShopifyRefused, ShopifyUnavailable } from "~/platform/shopify/client/errors";
import { adminFor, type Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { requireCurrentIndex } from "~/projections/usage/index-status.server";
import { PIN_JOB } from "~/projections/usage/positions.server";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import { commit, NO_CHANGE, remainderOf, type Proposal } from "~/store/commit.server";
import { isDue, noteNextStep } from "./due-times.server";
import { endSchedule, makeEdits } from "./start-and-end.server";
import { Workspace } from "./workspace.server";

const SKIPPED = "It was skipped: the app or Shopify couldn't be reached until its end had passed. Nothing was changed.";
const MAX_NOTES = 20;
const MAX_PREPARATIONS = 4;
const PREPARATION_MS = 10_000;

/** A schedule's times are stored to the millisecond, in UTC. */
export function instant(time = Date.now()): string {
  return new Date(time).toISOString();
}

/** Of two schedules that start in one millisecond, or on instances whose clocks differ, the later must lie on top. */
export function startTime(state: ShopState): string {
  return instant(
    Math.max(Date.now(), ...schedulesOf(state).map(({ startedAt }) => Date.parse(startedAt ?? "") + 1 || 0)),
  );
}

/** Interrupts for a job where rows would move under references that go by position alone. It needs the edit lock. */
export async function requirePins(admin: Admin, state: ShopState, after: ShopState): Promise<void> {
  const shifted = shiftedTokens(state, after);
  if (shifted.length === 0) return;
  await requireCurrentIndex(admin, state, { trustsLastScan: true });
  if ((await UsageIndex.load(admin.shop)).isUsed(shifted))
    throw new Interrupted({
      status: "started",
      job: await startJob(admin, PIN_JOB, "Prepare products for a schedule", {}),
    });
}

/** For a caller without a dialog to show jobs in: waits for each that `work` needs, and repeats it. */
export async function afterPreparations<Result>(admin: Admin, work: () => Promise<Result>): Promise<Result> {
  for (let round = 1; ; round += 1) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof Interrupted) || error.interruption.status !== "started") throw error;
      let job = await awaitJob(admin, error.interruption.job.id, PREPARATION_MS);
      while (!job.finishedAt && !isQueueStopping()) job = await awaitJob(admin, job.id, PREPARATION_MS);
      if (!job.finishedAt) throw new ShopifyUnavailable("The app is stopping.");
      if (job.status !== "done" || round === MAX_PREPARATIONS)
        throw new InvalidInput({
          "": `Its rows can't move without some products showing the wrong one. ${job.error ?? ""}`.trim(),
        });
    }
  }
}

function finished(schedule: Schedule, status: "ended" | "failed", notes: string[]): Schedule {
  const more = notes.length - MAX_NOTES;
  return {
    ...schedule,
    status,
    isStarting: undefined,
    previewKey: undefined,
    endedAt: instant(),
    notes: [...notes.slice(0, MAX_NOTES).map((note) => shorten(note)), ...(more > 0 ? [`And ${more} more.`] : [])],
  };
}

/** As many groups as one write takes. The schedules' own records go only with the last of them. */
function nextWrite(groups: MetafieldChange[][], records: MetafieldChange[]): MetafieldChange[] {
  const all = [...groups.flat(), ...records];
  if (all.length <= MAX_METAFIELDS_PER_WRITE || groups.length === 0) return all;
  return groups.reduce((taken, group) =>
    taken.length + group.length <= MAX_METAFIELDS_PER_WRITE ? [...taken, ...group] : taken,
  );
}

function planStart(workspace: Workspace, schedule: Schedule): MetafieldChange[] {
  const { state } = workspace;
  if (!schedule.isStarting && schedule.endsAt && Date.parse(schedule.endsAt) <= Date.now())
    return [scheduleChange(state, finished(schedule, "failed", [SKIPPED]))];
  const { edits, problems } = makeEdits(workspace, schedule.edits, schedule.isStarting);
  if (problems.length > 0) throw new InvalidInput({ "": problems.slice(0, MAX_NOTES).join(" ") });
  const groups = workspace.changes();
  const live = scheduleChange(state, {
    ...schedule,
    edits,
    status: "live",
    isStarting: undefined,
    startedAt: startTime(state),
  });
  requireNoErrors(errorsAmong({ "": sizeError(live) }));
  // What it replaces is stored before any of it is replaced.
  if (groups.flat().length >= MAX_METAFIELDS_PER_WRITE && !schedule.isStarting)
    return [scheduleChange(state, { ...schedule, edits, isStarting: true })];
  return nextWrite(groups, [live]);
}

function planEnd(workspace: Workspace, schedule: Schedule): MetafieldChange[] {
  const { notes, others, groups } = endSchedule(workspace, schedule);
  const records = [finished(schedule, "ended", notes), ...others];
  return nextWrite(
    groups,
    records.map((record) => scheduleChange(workspace.state, record)),
  );
}

async function planStep(admin: Admin, state: ShopState, { kind, schedule }: Step): Promise<MetafieldChange[]> {
  const details = await loadShopDetails(admin);
  const plan = kind === "start" ? planStart : planEnd;
  const changes = await withRendering(admin.shop, () => plan(new Workspace(state, details), schedule));
  await requirePins(admin, state, withChanges(state, changes));
  return changes;
}

function failStep(admin: Admin, { kind, schedule }: Step, reason: string): Promise<unknown> {
  const outcome =
    kind === "end"
      ? "It couldn't end, so its content is still there."
      : schedule.isStarting
        ? "Only a part of it was applied."
        : "It didn't start, and nothing was changed.";
  return commit(admin, (state) => ({
    changes: dequal(findSchedule(state, schedule.name), schedule)
      ? [scheduleChange(state, finished(schedule, "failed", [outcome, reason]))]
      : [],
  }));
}

/** False where nothing is due. The status changes in the same compare-and-set as the content, so a step happens once. */
async function runNextStep(shop: string): Promise<boolean> {
  const admin: Admin = { ...adminFor(shop), changeId: randomUUID() };
  const taken: { step?: Step } = {};
  const plan = async (state: ShopState, earlier?: Proposal): Promise<Proposal> => {
    const step = nextStep(state);
    // A write that lost its reply may have landed, and the next step is a change of its own.
    if (earlier && !dequal(step, taken.step)) return remainderOf(earlier);
    if (!step || step.at > Date.now()) {
      await noteNextStep(shop, state);
      return NO_CHANGE;
    }
    taken.step = step;
    admin.actor = `schedule:${step.schedule.label}`;
    return { changes: await planStep(admin, state, step), isScheduling: true };
  };
  try {
    await afterPreparations(admin, () => commit(admin, plan));
  } catch (error) {
    if (!taken.step || !(error instanceof InvalidInput || error instanceof ShopifyRefused)) throw error;
    await failStep(admin, taken.step, error.message);
  }
  return taken.step !== undefined;
}

/** Starts and ends what is due, in order. It throws while Shopify is down, or a job has the shop to itself. */
export async function runDueSteps(shop: string): Promise<void> {
  while ((await isDue(shop)) && (await runNextStep(shop)));
}
