import { z } from "zod";
import { parseJson } from "~/model/base/json";
import { fullKey, jsonChange, type Metafield, type MetafieldChange } from "~/model/base/metafield";
import { SCHEDULES_NAMESPACE } from "../definitions/schema";
import { jsonShape } from "../definitions/schema-format";
import type { ShopState } from "../shop/shop-state";

const FORMAT_VERSION = 1;
export const SCHEDULE_STATUSES = ["draft", "scheduled", "live", "ended", "failed"] as const;
export type ScheduleStatus = (typeof SCHEDULE_STATUSES)[number];

/** A value, with what its field was like when it was written or read. `of` is a translation's. */
const cellShape = z.object({
  value: jsonShape,
  type: z.string(),
  private: z.boolean().optional(),
  of: z.string().optional(),
});
export type Cell = z.infer<typeof cellShape>;
/** `after` is the key of the row before it. Empty cells are left out. */
const placedRowShape = z.object({ after: z.string().nullable(), cells: z.record(z.string(), cellShape) });
export type PlacedRow = z.infer<typeof placedRowShape>;

const inRow = { table: z.string(), row: z.string() };
const editShape = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("cell"),
    ...inRow,
    field: z.string(),
    locale: z.string().optional(),
    from: cellShape,
    to: cellShape,
  }),
  z.object({ kind: z.literal("row"), ...inRow, from: placedRowShape.nullable(), to: placedRowShape.nullable() }),
  z.object({ kind: z.literal("order"), table: z.string(), from: z.array(z.string()), to: z.array(z.string()) }),
  z.object({ kind: z.literal("rule"), rule: z.string(), from: z.boolean(), to: z.boolean() }),
]);
/** One thing that a schedule changes. Rows go by their lasting keys. `from` is read again at the start. */
export type Edit = z.infer<typeof editShape>;
export type TableEdit = Exclude<Edit, { kind: "rule" }>;

const time = z.iso.datetime();
const scheduleShape = z.object({
  label: z.string(),
  startsAt: time.nullable(),
  endsAt: time.nullable(),
  status: z.enum(SCHEDULE_STATUSES),
  edits: z.array(editShape),
  /** Set while a start that takes several writes is under way. */
  isStarting: z.boolean().optional(),
  /** Where several are live, the later lies on top. */
  startedAt: time.optional(),
  endedAt: time.optional(),
  /** Why it failed, or what its end left alone. */
  notes: z.array(z.string()).optional(),
  /** Preview links are good only while they carry this. */
  previewKey: z.string().optional(),
});
const storedShape = scheduleShape.extend({ formatVersion: z.literal(FORMAT_VERSION) });
export type Schedule = z.infer<typeof scheduleShape> & { name: string };

/** One that can't be read is left alone. */
export function schedulesOf({ metafields }: ShopState): Schedule[] {
  return [...metafields.values()].flatMap(({ namespace, key, value }) => {
    const stored = namespace === SCHEDULES_NAMESPACE && storedShape.safeParse(parseJson(value)).data;
    if (!stored) return [];
    const { formatVersion, ...schedule } = stored;
    return { ...schedule, name: key };
  });
}

export function findSchedule(state: ShopState, name: string): Schedule | undefined {
  return schedulesOf(state).find((schedule) => schedule.name === name);
}

export function storedSchedule({ metafields }: ShopState, name: string): Metafield | undefined {
  return metafields.get(fullKey({ namespace: SCHEDULES_NAMESPACE, key: name }));
}

export function scheduleChange(state: ShopState, { name, ...schedule }: Schedule): MetafieldChange {
  return jsonChange(
    { namespace: SCHEDULES_NAMESPACE, key: name },
    { formatVersion: FORMAT_VERSION, ...schedule },
    { stored: storedSchedule(state, name), syntax: "native" },
  );
}

export function isOver({ status }: Pick<Schedule, "status">): boolean {
  return status === "ended" || status === "failed";
}

export interface Step {
  schedule: Schedule;
  kind: "start" | "end";
  at: number;
}

/** At the same moment an end comes first, so that one schedule can take over from another. */
export function nextStep(state: ShopState): Step | undefined {
  const steps = schedulesOf(state).flatMap((schedule): Step | [] => {
    const { status, startsAt, endsAt, isStarting } = schedule;
    if (status === "live" && endsAt) return { schedule, kind: "end", at: Date.parse(endsAt) };
    if (status !== "scheduled" || !startsAt) return [];
    return { schedule, kind: "start", at: isStarting ? 0 : Date.parse(startsAt) };
  });
  return steps.sort((a, b) => a.at - b.at || a.kind.localeCompare(b.kind))[0];
}

/** Whether two edits are about the same cell, row, order or rule. */
export function isOverlap(a: Edit, b: Edit): boolean {
  if (a.kind === "rule" || b.kind === "rule") return a.kind === "rule" && b.kind === "rule" && a.rule === b.rule;
  if (a.table !== b.table) return false;
  if (a.kind === "order" || b.kind === "order") return a.kind === b.kind;
  return a.row === b.row && (a.kind === "row" || b.kind === "row" || (a.field === b.field && a.locale === b.locale));
}

/** Whether there is a moment at which both are live. */
export function areLiveTogether(a: Schedule, b: Schedule): boolean {
  const startsBeforeEnd = ({ startsAt }: Schedule, { endsAt }: Schedule): boolean =>
    startsAt !== null && (endsAt === null || Date.parse(startsAt) < Date.parse(endsAt));
  return !isOver(a) && !isOver(b) && startsBeforeEnd(a, b) && startsBeforeEnd(b, a);
}
