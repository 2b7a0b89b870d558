import { isOver, schedulesOf, type Schedule } from "~/model/content/schedules/schedules";
import type { ShopState } from "~/model/content/shop/shop-state";
import type { NewRecord } from "./versions";

function eventOf(before: Schedule | undefined, after: Schedule | undefined): string | undefined {
  if (!after) return before && !isOver(before) ? "deleted" : undefined;
  if (after.status === before?.status) {
    // A time that has come is followed by a record of its own.
    const isMoved = (["startsAt", "endsAt"] as const).some(
      (time) => after[time] !== before[time] && !(Date.parse(after[time] ?? "") <= Date.now()),
    );
    return isMoved && !isOver(after) ? "moved" : undefined;
  }
  const draft = before ? "cancelled, and kept as a draft" : "saved as a draft";
  return { draft, scheduled: "planned", live: "started", ended: "ended", failed: "failed" }[after.status];
}

/** These have no Undo: the content that a start or an end changed has records of its own. */
export function scheduleRecords(earlier: ShopState, later: ShopState): NewRecord[] {
  const byName = (state: ShopState): Map<string, Schedule> =>
    new Map(schedulesOf(state).map((schedule) => [schedule.name, schedule]));
  const olds = byName(earlier);
  const news = byName(later);
  return [...new Map([...olds, ...news])].flatMap(([name, { label }]): NewRecord | [] => {
    const event = eventOf(olds.get(name), news.get(name));
    if (!event) return [];
    const summary = { title: `Schedule “${label}” ${event}`, differences: [], more: 0, notes: news.get(name)?.notes };
    return { kind: "schedule", subject: `schedule/${name}`, summary };
  });
}
