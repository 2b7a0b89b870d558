import { dequal } from "dequal";
import { contentChanges } from "~/features/content/values.server";
import { findRule } from "~/features/rules/save-rule.server";
import { errorsAmong, InvalidInput, NotFound, requireNoErrors, type FieldErrors } from "~/model/base/errors";
import { deletionOf, MAX_METAFIELDS_PER_WRITE, type MetafieldChange } from "~/model/base/metafield";
import { checkSpelling } from "~/model/base/names";
import { versionOf } from "~/model/base/version.server";
import { editDescriber } from "~/model/content/describe-edit";
import { editsBetween, keyedTables } from "~/model/content/schedule-edits";
import {
  areLiveTogether,
  findSchedule,
  isOver,
  isOverlap,
  nextStep,
  scheduleChange,
  schedulesOf,
  storedSchedule,
  type Edit,
  type Schedule,
} from "~/model/content/schedules/schedules";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import type { Content } from "~/model/content/values/tables";
import { ShopifyUnavailable } from "~/platform/shopify/client/errors";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { commit, remainderOf, type Plan } from "~/store/commit.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { loadKnownState } from "~/store/known-state.server";
import { requireConfirmation } from "~/store/questions.server";
import { checkSchedulesSoon } from "./due-times.server";
import { instant, requirePins, runDueSteps, startTime } from "./run-steps.server";
import { makeEdits, sidesOf, takeEditsBack } from "./start-and-end.server";
import { Workspace } from "./workspace.server";

const MAX_OPEN_SCHEDULES = 50;
const MAX_FINISHED_SCHEDULES = 25;
const MAX_LABEL_LENGTH = 255;

export function requireSchedule(state: ShopState, name: string): Schedule {
  const schedule = findSchedule(state, name);
  if (!schedule) throw new NotFound(`There is no schedule called “${name}”. It may have been deleted.`);
  return schedule;
}

/** A preview link is no change to a schedule. */
export function scheduleVersion({ previewKey, ...schedule }: Schedule): string {
  return versionOf(schedule);
}

/** The edits that saving `content` would make. It is checked and sanitised as in any save. */
export function editsFor(state: ShopState, global: GlobalDefinition, content: Content): Edit[] {
  const after = withChanges(state, contentChanges(decodeGlobal(state, global), content));
  return editsToReach(state, after, global);
}

export function editsToReach(before: ShopState, after: ShopState, global: GlobalDefinition): Edit[] {
  const later = keyedTables(after, global);
  return keyedTables(before, global).flatMap((table, index) => editsBetween(table, later[index] ?? table));
}

export function ruleEdit(state: ShopState, name: string): Edit {
  const rule = findRule(state, name);
  if (!rule) throw new InvalidInput({ rule: `There is no rule called “${name}”.` });
  return { kind: "rule", rule: name, from: rule.enabled, to: true };
}

/** A sentence for each other schedule that changes the same thing at the same time. */
export function overlapsOf(state: ShopState, schedule: Schedule): string[] {
  const describe = editDescriber(state);
  return schedulesOf(state).flatMap((other) => {
    const isRival =
      other.name !== schedule.name &&
      areLiveTogether(schedule, other) &&
      (other.endsAt !== null || other.status !== "live");
    const shared = isRival && schedule.edits.find((edit) => other.edits.some((theirs) => isOverlap(edit, theirs)));
    return shared
      ? `“${other.label}” also changes ${describe(shared).label} during this time. While both are live, the one that started later shows. After both have ended, the original is back.`
      : [];
  });
}

export type Wanted = Pick<Schedule, "label" | "startsAt" | "endsAt" | "edits">;

function checkWanted({ label, startsAt, endsAt }: Wanted, current: Schedule | undefined): FieldErrors {
  const end = endsAt === null ? Infinity : Date.parse(endsAt);
  const isTooEarly = startsAt !== null && end <= Date.parse(startsAt);
  return errorsAmong({
    label:
      (label.trim() === "" || label.length > MAX_LABEL_LENGTH) &&
      `Give it a name of at most ${MAX_LABEL_LENGTH} characters.`,
    endsAt: isTooEarly
      ? "The end must come after the start."
      : startsAt !== null &&
        current?.status !== "live" &&
        end <= Date.now() &&
        "This time has passed. Choose a later end.",
  });
}

/** A live schedule whose edits or start change is ended and, if its time has come, started again in the same write. */
function writesFor(state: ShopState, current: Schedule | undefined, next: Schedule): MetafieldChange[] {
  if (current?.status !== "live") return [scheduleChange(state, next)];
  const staysLive = next.startsAt !== null && Date.parse(next.startsAt) <= Date.now();
  const live = { ...next, status: "live" as const, startedAt: current.startedAt };
  if (staysLive && dequal(next.edits, current.edits)) return [scheduleChange(state, live)];
  const workspace = new Workspace(state);
  const { others } = takeEditsBack(workspace, current);
  const { edits, problems } = makeEdits(workspace, staysLive ? next.edits : []);
  requireNoErrors(errorsAmong({ "": problems.join(" ") }));
  const record = staysLive ? { ...live, edits, startedAt: startTime(state) } : next;
  const changes = [...workspace.changes().flat(), ...[record, ...others].map((each) => scheduleChange(state, each))];
  if (changes.length > MAX_METAFIELDS_PER_WRITE)
    throw new InvalidInput({ "": "This schedule is too large to change while it is live. End it first." });
  return changes;
}

/** The oldest of those that are over make room. */
function pruning(state: ShopState, name: string): MetafieldChange[] {
  const { open = [], over = [] } = Object.groupBy(
    schedulesOf(state).filter((other) => other.name !== name),
    (other) => (isOver(other) || (other.status === "live" && !other.endsAt) ? "over" : "open"),
  );
  if (open.length >= MAX_OPEN_SCHEDULES)
    throw new InvalidInput({
      "": `A store can have ${MAX_OPEN_SCHEDULES} drafts and schedules that are still to start or end. Delete one first.`,
    });
  const lastStep = ({ endedAt, startedAt }: Schedule): string => endedAt ?? startedAt ?? "";
  return over
    .sort((a, b) => lastStep(b).localeCompare(lastStep(a)))
    .slice(MAX_FINISHED_SCHEDULES)
    .flatMap((old) => deletionsFor(state, old.name));
}

function deletionsFor(state: ShopState, name: string): MetafieldChange[] {
  const stored = storedSchedule(state, name);
  return stored ? [deletionOf(stored)] : [];
}

/** What is due is done before the answer. If that fails for now, the clock goes on trying. */
async function commitSchedules(admin: Admin, plan: Plan): Promise<ShopState> {
  const { state } = await commit(admin, async (...given) => ({ ...(await plan(...given)), isScheduling: true })).catch(
    async (error: unknown) => {
      // The write may have landed.
      if (error instanceof ShopifyUnavailable) await checkSchedulesSoon(admin.shop);
      throw error;
    },
  );
  if ((nextStep(state)?.at ?? Infinity) > Date.now()) return state;
  await runDueSteps(admin.shop).catch(() => undefined);
  return (await loadKnownState(admin.shop, state.shopId)) ?? state;
}

/** Makes or changes a schedule. `decide` gives its name and what it should be. It may run more than once. */
export async function saveSchedule(
  admin: Admin,
  decide: (state: ShopState) => Promise<Wanted & { name: string }> | (Wanted & { name: string }),
): Promise<{ state: ShopState; name: string }> {
  let name = "";
  const saved = await commitSchedules(admin, async (state, earlier) => {
    const hasLanded = earlier?.changes.some(
      ({ key, value }) => key === name && value === storedSchedule(state, name)?.value,
    );
    if (hasLanded) return remainderOf(earlier);
    const wanted = await decide(state);
    name = wanted.name;
    const current = findSchedule(state, name);
    const nameError =
      checkSpelling(name) ??
      (!current && storedSchedule(state, name) && "Something that the app can't read is stored under this name.");
    requireNoErrors({ ...errorsAmong({ name: nameError }), ...checkWanted(wanted, current) });
    if (current?.isStarting) throw new InvalidInput({ "": "This schedule is starting. Try again in a moment." });
    const next: Schedule = {
      ...wanted,
      status: wanted.startsAt ? "scheduled" : "draft",
      previewKey: current?.previewKey,
    };

    const known = current ? overlapsOf(state, current) : [];
    const notes = overlapsOf(state, next).filter((note) => !known.includes(note));
    const question = {
      title: "Two schedules change the same thing",
      notes,
      decisions: [],
      confirmLabel: "Schedule anyway",
    };
    if (admin.dialog && notes.length > 0) requireConfirmation(notes, question, admin.dialog.answer);

    const changes = await withRendering(admin.shop, () => writesFor(state, current, next));
    const after = withChanges(state, changes);
    // Rows that will move get their pins now, so that the start needn't wait for that.
    const atStart =
      current?.status === "live" || !next.startsAt
        ? after
        : await withRendering(admin.shop, () => sidesOf(state, next).within);
    await requirePins(admin, state, atStart);
    return {
      changes:
        dequal(findSchedule(after, name), current) && changes.length === 1 ? [] : [...changes, ...pruning(state, name)],
    };
  });
  return { state: saved, name };
}

/** One that is waiting for its end is ended first. What a schedule without an end has changed stays. */
export async function deleteSchedule(admin: Admin, name: string): Promise<void> {
  const waitsForEnd = ({ status, endsAt, isStarting }: Schedule): boolean =>
    isStarting === true || (status === "live" && endsAt !== null);
  const found = findSchedule(await loadWritableState(admin), name);
  if (found && waitsForEnd(found)) await saveSchedule(admin, (state) => endingNow(requireSchedule(state, name)));
  await commitSchedules(admin, (state) => {
    const schedule = findSchedule(state, name);
    if (schedule && (waitsForEnd(schedule) || (schedule.status === "failed" && found?.status === "live")))
      throw new InvalidInput({
        "": ["It couldn't be ended just now, so it wasn't deleted.", ...(schedule.notes ?? [])].join(" "),
      });
    return { changes: deletionsFor(state, name) };
  });
}

export function endingNow({ name, label, startsAt, edits }: Schedule): Wanted & { name: string } {
  return {
    name,
    label,
    edits,
    startsAt: instant(Math.min(Date.parse(startsAt ?? ""), Date.now() - 1)),
    endsAt: instant(),
  };
}
