import { dequal } from "dequal";
import { fullKey, sizeError } from "~/model/base/metafield";
import { newId } from "../definitions/ids";
import { SCHEDULES_NAMESPACE, type GlobalDefinition } from "../definitions/schema";
import { apply } from "../edits/apply.server";
import { describeLeft, globalOfEdit } from "../edits/describe-edit";
import { diffContent } from "../edits/diff";
import type { ShopEdit } from "../edits/edit";
import type { ApplyOptions, Obstacle } from "../edits/outcome";
import { withSchedules } from "../edits/store-edits.server";
import {
  findSchedule,
  isLasting,
  keepsTranslations,
  scheduleChange,
  schedulesOf,
  stepsOf,
  type Schedule,
  type Step,
} from "../schedules/schedules";
import { changesBetween, groupFinder } from "../shop/changes-between";
import { withChanges, type ShopState } from "../shop/shop-state";
import { intentOf, localeOf, placeOf } from "../values/content-edit";
import { tablesOf } from "../values/tables";
import { makingWay } from "./hand-edits.server";
import { lay, lift, notPutBack, withNotes } from "./layers.server";

// A schedule's course from its start to its end. Every state here is the everyday one.

type Converts = ApplyOptions["converts"];

const SKIPPED = "It was skipped: the app or Shopify couldn't be reached until its end had passed. Nothing was changed.";
export const NOT_STARTED = "It didn't start, and nothing was changed.";

/** A schedule's times are stored to the millisecond, in UTC. */
export function instant(time: number): string {
  return new Date(time).toISOString();
}

export interface Sides {
  /** The everyday content, without what this schedule has made everyday content. */
  without: ShopState;
  /** That with this schedule's edits, and with no other schedule's. */
  within: ShopState;
  /** As it would be stored then. */
  schedule: Schedule;
  /** Why it can't start. */
  problems: string[];
  /** The one of those that also keeps it from being stored. */
  tooLarge?: string;
}

export function sidesOf(everyday: ShopState, given: Schedule, converts: Converts = true): Sides {
  const { after: without, schedule: held } = isLasting(given)
    ? lift(everyday, given)
    : { after: everyday, schedule: given };
  const { after: within, schedule, left } = lay(without, held, { converts, validates: true });
  // A translation whose text is gone has nothing to show, and stands in nobody's way.
  const blocking = left.filter(({ edit, reason }) => !localeOf(edit) || reason !== "row-deleted");
  const excess = sizeError(scheduleChange(everyday, schedule));
  const tooLarge = excess && `This schedule is too large, with the values that it replaces. ${excess}`;
  const problems = [
    ...describeLeft(blocking, everyday).map((sentence) => `${sentence}.`),
    ...(tooLarge ? [tooLarge] : []),
  ];
  return { without, within, schedule, problems, tooLarge };
}

function withRecord(everyday: ShopState, schedule: Schedule): ShopState {
  const others = schedulesOf(everyday).filter(({ name }) => name !== schedule.name);
  return withSchedules(everyday, [...others, schedule]);
}

/** The shop with `next` in place of the schedule of its name. One without an end is everyday content while it is live. */
export function withSchedule(everyday: ShopState, next: Schedule, converts: Converts = true): ShopState {
  const current = findSchedule(everyday, next.name);
  const lifted = current && isLasting(current) ? lift(everyday, current) : undefined;
  const held = new Set(lifted?.schedule.edits.map(placeOf));
  const overtaken = (lifted ? (current?.edits ?? []) : []).filter((edit) => !held.has(placeOf(edit))).map(intentOf);
  const wanted = {
    ...next,
    id: current ? (current.id ?? current.name) : newId(),
    keepsTranslations: (next.keepsTranslations ?? (current && keepsTranslations(current))) || undefined,
    edits: next.edits.filter((edit) => !overtaken.some((intent) => dequal(intent, intentOf(edit)))),
  };
  const base = lifted?.after ?? everyday;
  const { after, schedule } = isLasting(wanted) ? lay(base, wanted, { converts }) : { after: base, schedule: wanted };
  return withRecord(isLasting(wanted) ? makingWay(everyday, withRecord(after, schedule)) : after, schedule);
}

export function finished(schedule: Schedule, status: "ended" | "failed", notes: string[], now: number): Schedule {
  const earlier = status === "ended" ? (schedule.notes ?? []) : [];
  return withNotes({ ...schedule, status, notes: earlier, previewKey: undefined, endedAt: instant(now) }, notes);
}

/** What the end of a live schedule leaves as it is. */
export function notesOnEnd(everyday: ShopState, schedule: Schedule): string[] {
  if (isLasting(schedule)) return lift(everyday, schedule).schedule.notes ?? [];
  const missing = lay(everyday, schedule, { ignoresSize: true }).left.filter(({ edit }) => !localeOf(edit));
  return [...(schedule.notes ?? []), ...notPutBack(missing, everyday)];
}

/** Of two schedules that start in one millisecond, or on instances whose clocks differ, the later must lie on top. */
function startTime(state: ShopState, now: number): string {
  return instant(Math.max(now, ...schedulesOf(state).map(({ startedAt }) => Date.parse(startedAt ?? "") + 1 || 0)));
}

export function afterStep(
  everyday: ShopState,
  { kind, schedule: { name } }: Step,
  now: number,
  converts: Converts = true,
): ShopState {
  const schedule = findSchedule(everyday, name);
  if (!schedule || kind === "resume") return everyday;
  if (kind === "end") return withRecord(everyday, finished(schedule, "ended", notesOnEnd(everyday, schedule), now));
  if (schedule.endsAt && Date.parse(schedule.endsAt) <= now)
    return withRecord(everyday, finished(schedule, "failed", [SKIPPED], now));
  const { problems } = sidesOf(everyday, schedule, converts);
  if (problems.length > 0) return withRecord(everyday, finished(schedule, "failed", [NOT_STARTED, ...problems], now));
  return withSchedule(everyday, { ...schedule, status: "live", startedAt: startTime(everyday, now) }, converts);
}

/** Time can't be turned back. A schedule whose start has passed returns as a draft, and one whose end has passed can't. */
export function asOfNow(edits: ShopEdit[], now: number): { edits: ShopEdit[]; barred: Map<ShopEdit, Obstacle> } {
  const barred = new Map<ShopEdit, Obstacle>();
  const current = edits.map((edit) => {
    if (edit.kind !== "definition" || edit.of !== "schedule" || !edit.to) return edit;
    const [from, to] = [edit.from?.value as Schedule | undefined, edit.to.value as Schedule];
    const hasPassed = (time: "startsAt" | "endsAt"): boolean =>
      Date.parse(to[time] ?? "") <= now && (from?.status !== to.status || from[time] !== to[time]);
    if (to.status === "live" && hasPassed("endsAt")) barred.set(edit, { reason: "passed" });
    if (to.status !== "scheduled" || !hasPassed("startsAt")) return edit;
    return { ...edit, to: { ...edit.to, value: { ...to, status: "draft", startsAt: null, endsAt: null } } };
  });
  return { edits: current, barred };
}

/** `after`, in which a schedule has ended, without the content that is too large to go back or that Shopify refuses. */
export function leavingWhatCantGoBack(
  stored: ShopState,
  after: ShopState,
  name: string,
  refused: string[] = [],
): ShopState {
  const groupOf = groupFinder(after.schema);
  const changes = changesBetween(stored, after).filter(({ namespace }) => namespace !== SCHEDULES_NAMESPACE);
  const stuck = new Set(
    changes.filter((change) => sizeError(change) ?? refused.includes(fullKey(change))).map(groupOf),
  );
  const schedule = findSchedule(after, name);
  if (stuck.size === 0 || !schedule) return after;
  const kept = changes
    .filter((change) => stuck.has(groupOf(change)))
    .map((change) => ({ ...change, value: stored.metafields.get(fullKey(change))?.value ?? null }));
  const labels = new Map(after.schema.globals.flatMap(tablesOf).map((table) => [table.name, table.label]));
  const notes = [...stuck].map(
    (group) => `Shopify can't take ${labels.get(group) ?? group} as it was, so it isn't put back.`,
  );
  return withRecord(withChanges(after, kept), withNotes(schedule, notes));
}

/** One that is live stays so, and keeps its place among the layers, unless its start moves into the future. */
export function scheduleAsWanted(
  current: Schedule | undefined,
  wanted: Omit<Schedule, "status">,
  now: number,
): Schedule {
  const isLive = current?.status === "live" && Date.parse(wanted.startsAt ?? "") <= now;
  const course = isLive ? { startedAt: current.startedAt, notes: current.notes } : {};
  const status = isLive ? "live" : wanted.startsAt ? "scheduled" : "draft";
  const keeps = wanted.keepsTranslations ?? (current && keepsTranslations(current));
  return { ...wanted, ...course, status, keepsTranslations: keeps, previewKey: current?.previewKey };
}

/** Starts or ends one schedule, if its time has come. */
export function withDueSteps(everyday: ShopState, name: string, now: number, converts?: Converts): ShopState {
  const step = stepsOf(everyday).find(({ schedule, at }) => schedule.name === name && at <= now);
  return step ? afterStep(everyday, step, now, converts) : everyday;
}

/**
 * A schedule's version of a global, with what was typed into an editor that showed `shown`. Other schedules' texts stay
 * out of it, unless nothing was typed or the typing is in their rows. The merchant then means the whole draft.
 */
export function withDraft(within: ShopState, shown: ShopState, draft: ShopState, global: GlobalDefinition): ShopState {
  const typed = apply(within, diffContent(shown, draft), { overwrites: true });
  if (typed.made.size > 0 && typed.left.length === 0) return typed.after;
  const whole = diffContent(within, draft).filter(
    (edit) => !localeOf(edit) && globalOfEdit({ globals: [global] }, edit),
  );
  return apply(within, whole, { overwrites: true }).after;
}
