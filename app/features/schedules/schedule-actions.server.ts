// Schedules as the admin changes them.
import { z } from "zod";
import { withFileAddresses } from "~/features/content/file-addresses.server";
import {
  isOutdated,
  requireRenamedGlobal,
  saveValuesShape,
  valuesFrom,
  type Values,
} from "~/features/content/values.server";
import {
  draftEdits,
  requireOtherLanguage,
  saveTranslationsShape,
  translatedIn,
  type Translated,
} from "~/features/translations/save-translations.server";
import { Conflict, errorsAmong, InvalidInput, requireNoErrors } from "~/model/base/errors";
import type { Question } from "~/model/base/interruptions";
import { suggestName } from "~/model/base/names";
import { editsOfTranslations, globalOfTable, localeOf, translationsLast } from "~/model/content/schedule-edits";
import { findSchedule, isOver, isOverlap, type Edit, type Schedule } from "~/model/content/schedules/schedules";
import { SCHEDULES_NAMESPACE } from "~/model/content/definitions/schema";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { tablesOf } from "~/model/content/values/tables";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { requireConfirmation } from "~/store/questions.server";
import { instant } from "./run-steps.server";
import {
  deleteSchedule,
  editsFor,
  editsToReach,
  endingNow,
  overlapsOf,
  requireSchedule,
  ruleEdit,
  saveSchedule,
  scheduleVersion,
  type Wanted,
} from "./save-schedule.server";
import { makeEdits, previewEnd, sidesOf } from "./start-and-end.server";
import { instantOf, spellTime } from "./store-time";
import { Workspace } from "./workspace.server";

const timing = { label: z.string(), startsAt: z.string(), endsAt: z.string() };
/** An existing schedule by its name, or a new one. Times are the store's, and empty for none. */
const targetShape = z.union([z.object({ name: z.string() }), z.object(timing)]);
export type ScheduleTarget = z.infer<typeof targetShape>;
type Named = Wanted & { name: string };

/** A mistyped date must not publish anything unasked. */
function timesOf(
  admin: Admin,
  input: { startsAt: string; endsAt: string },
  timeZone: string,
  current?: Schedule,
): Pick<Schedule, "startsAt" | "endsAt"> {
  const startsAt = instantOf(input.startsAt, timeZone, current?.startsAt, "startsAt");
  const endsAt = instantOf(input.endsAt, timeZone, current?.endsAt, "endsAt");
  const hasPassed =
    startsAt !== null && Date.parse(startsAt) <= Date.now() && Date.parse(endsAt ?? "9999") > Date.now();
  if (hasPassed && current?.status !== "live") {
    const notes = [`${spellTime(startsAt, timeZone)} has passed, so shoppers will see this at once.`];
    requireConfirmation(
      startsAt,
      { title: "Start now?", notes, decisions: [], confirmLabel: "Start now" },
      admin.dialog?.answer,
    );
  }
  return { startsAt, endsAt };
}

function wantedFrom({ name, label, startsAt, endsAt, edits }: Schedule): Named {
  return { name, label, startsAt, endsAt, edits };
}

/** One that is over becomes a draft again when it is edited. */
function reopened(schedule: Schedule): Named {
  return { ...wantedFrom(schedule), ...(isOver(schedule) && { startsAt: null, endsAt: null }) };
}

async function targetIn(admin: Admin, state: ShopState, target: ScheduleTarget): Promise<Named> {
  if ("name" in target) return reopened(requireSchedule(state, target.name));
  const taken = [...state.metafields.values()].flatMap(({ namespace, key }) =>
    namespace === SCHEDULES_NAMESPACE ? key : [],
  );
  const { timeZone } = await loadShopDetails(admin);
  const label = target.label.trim();
  return {
    name: suggestName(label || "schedule", taken, "schedule"),
    label,
    ...timesOf(admin, target, timeZone),
    edits: [],
  };
}

export function isOfGlobal(edit: Edit, global: GlobalDefinition, locale?: string): boolean {
  return edit.kind !== "rule" && localeOf(edit) === locale && tablesOf(global).some(({ name }) => name === edit.table);
}

/** With `isReopened`, the draft began as the schedule's own version of the content, and not as what is there now. */
export const saveForLaterShape = saveValuesShape.extend({
  target: targetShape,
  isReopened: z.boolean().default(false),
});

export async function saveForLater(
  admin: Admin,
  input: z.input<typeof saveForLaterShape>,
): Promise<Values & { schedule: string }> {
  const { state: saved, name } = await saveSchedule(admin, async (state) => {
    const global = requireRenamedGlobal(state, input.name);
    const wanted = await targetIn(admin, state, input.target);
    const existing = findSchedule(state, wanted.name);
    const sides = existing
      ? await withRendering(admin.shop, () => sidesOf(state, existing))
      : { without: state, within: state };
    const shown = input.isReopened ? sides.within : state;
    const tables = decodeGlobal(shown, global);
    const current = valuesFrom(tables);
    if (current.version !== input.version || isOutdated(global, input.value))
      throw new Conflict({ ...current, definition: global } as Values);
    const content = await withFileAddresses(admin, tables, input.value);
    const edits = await withRendering(admin.shop, () => {
      const workspace = new Workspace(sides.within);
      requireNoErrors(errorsAmong({ "": makeEdits(workspace, editsFor(shown, global, content)).problems.join(" ") }));
      return editsToReach(sides.without, workspace.result(), global);
    });
    return {
      ...wanted,
      edits: translationsLast([...wanted.edits.filter((edit) => !isOfGlobal(edit, global)), ...edits]),
    };
  });
  const schedule = findSchedule(saved, name);
  const shown =
    input.isReopened && schedule ? await withRendering(admin.shop, () => sidesOf(saved, schedule).within) : saved;
  return { ...valuesFrom(decodeGlobal(shown, requireRenamedGlobal(shown, input.name))), schedule: name };
}

export const translateForLaterShape = saveTranslationsShape.extend({
  target: targetShape,
  isReopened: z.boolean().default(false),
});

export async function translateForLater(
  admin: Admin,
  input: z.input<typeof translateForLaterShape>,
): Promise<Translated & { schedule: string }> {
  const { locale } = requireOtherLanguage(await loadShopDetails(admin), input.locale);
  const shownIn = async (state: ShopState, name: string): Promise<ShopState> => {
    const schedule = input.isReopened && findSchedule(state, name);
    return schedule ? withRendering(admin.shop, () => sidesOf(state, schedule).within) : state;
  };
  const { state: saved, name } = await saveSchedule(admin, async (state) => {
    const global = requireRenamedGlobal(state, input.name);
    const wanted = await targetIn(admin, state, input.target);
    const shown = await shownIn(state, wanted.name);
    const typed = await draftEdits(admin, translatedIn(shown, global, locale), { ...input, locale });
    const edits = editsOfTranslations(shown, global, typed);
    const others = wanted.edits.filter((old) => old.kind !== "cell" || !edits.some((edit) => isOverlap(old, edit)));
    return { ...wanted, edits: [...others, ...edits] };
  });
  const shown = await shownIn(saved, name);
  return { ...translatedIn(shown, requireRenamedGlobal(shown, input.name), locale), schedule: name };
}

export const scheduleRuleShape = z.object({ rule: z.string(), target: targetShape });

export async function scheduleRule(
  admin: Admin,
  input: z.infer<typeof scheduleRuleShape>,
): Promise<{ schedule: string }> {
  const { name } = await saveSchedule(admin, async (state) => {
    const wanted = await targetIn(admin, state, input.target);
    const edit = ruleEdit(state, input.rule);
    return wanted.edits.some((other) => isOverlap(edit, other))
      ? wanted
      : { ...wanted, edits: [...wanted.edits, edit] };
  });
  return { schedule: name };
}

const known = { name: z.string(), version: z.string() };

function requireUnchanged(state: ShopState, { name, version }: { name: string; version: string }): Schedule {
  const schedule = requireSchedule(state, name);
  if (scheduleVersion(schedule) !== version)
    throw new InvalidInput({ "": "This schedule has changed since the page was loaded. Reload the page." });
  return schedule;
}

export const moveScheduleShape = z.object({ ...known, ...timing });

export async function moveSchedule(admin: Admin, input: z.infer<typeof moveScheduleShape>): Promise<null> {
  const { timeZone } = await loadShopDetails(admin);
  await saveSchedule(admin, (state) => {
    const current = requireUnchanged(state, input);
    return { ...wantedFrom(current), label: input.label.trim(), ...timesOf(admin, input, timeZone, current) };
  });
  return null;
}

/** `part` is a global's name, that with `:` and a locale, `rule/` and a rule's, or the name of something that is gone. */
export const dropChangeShape = z.object({ ...known, part: z.string() });

export function partOf(state: ShopState, edit: Edit): string {
  if (edit.kind === "rule") return `rule/${edit.rule}`;
  return [globalOfTable(state, edit.table)?.name ?? edit.table, localeOf(edit)].filter(Boolean).join(":");
}

export async function dropChange(admin: Admin, input: z.infer<typeof dropChangeShape>): Promise<null> {
  await saveSchedule(admin, (state) => {
    const wanted = reopened(requireUnchanged(state, input));
    const notes = ["What was written for it here is lost. The schedule keeps its other changes."];
    const question = {
      title: "Remove this from the schedule?",
      notes,
      decisions: [],
      confirmLabel: "Remove",
      isDestructive: true,
    };
    requireConfirmation(input, question, admin.dialog?.answer);
    return { ...wanted, edits: wanted.edits.filter((edit) => partOf(state, edit) !== input.part) };
  });
  return null;
}

export const switchScheduleShape = z.object({ ...known, to: z.enum(["started", "ended", "cancelled", "deleted"]) });
type Switch = z.infer<typeof switchScheduleShape>;

function startingNow(schedule: Schedule): Named {
  const { endsAt } = schedule;
  return {
    ...wantedFrom(schedule),
    startsAt: instant(),
    endsAt: endsAt && Date.parse(endsAt) > Date.now() ? endsAt : null,
  };
}

function questionFor(state: ShopState, schedule: Schedule, to: Switch["to"]): Omit<Question, "id" | "decisions"> {
  const { label, status, endsAt } = schedule;
  if (to === "started") {
    const overlaps = overlapsOf(state, { ...startingNow(schedule), status: "scheduled" });
    return {
      title: `Start “${label}” now?`,
      notes: ["Shoppers see its changes at once.", ...overlaps],
      confirmLabel: "Start now",
    };
  }
  if (to === "ended")
    return {
      title: `End “${label}” now?`,
      notes: [
        "What was there before comes back. Anything that was edited since stays.",
        ...previewEnd(state, schedule),
      ],
      confirmLabel: "End now",
    };
  if (to === "cancelled")
    return {
      title: `Cancel “${label}”?`,
      notes: ["It loses its start and end. Its changes are kept as a draft."],
      confirmLabel: "Keep as draft",
    };
  const live = endsAt ? "It ends now, and what was there before comes back." : "What it changed stays as it is.";
  const note = status === "live" ? live : "What was written for it is lost. Your store doesn't change.";
  return { title: `Delete “${label}”?`, notes: [note], confirmLabel: "Delete", isDestructive: true };
}

export async function switchSchedule({ dialog, ...admin }: Admin, input: Switch): Promise<null> {
  const found = await loadWritableState(admin);
  const question = await withRendering(admin.shop, () => questionFor(found, requireUnchanged(found, input), input.to));
  // It names any overlap, so nothing asks again.
  requireConfirmation(input, { ...question, decisions: [] }, dialog?.answer);
  if (input.to === "deleted") return deleteSchedule(admin, input.name).then(() => null);
  const { state } = await saveSchedule(admin, (stored) => {
    const current = requireUnchanged(stored, input);
    if ((input.to === "ended") !== (current.status === "live"))
      throw new InvalidInput({ "": `This schedule is ${current.status === "live" ? "" : "not "}live.` });
    if (input.to === "ended") return endingNow(current);
    if (input.to === "cancelled") return { ...wantedFrom(current), startsAt: null, endsAt: null };
    return startingNow(current);
  });
  const { status, notes = [] } = requireSchedule(state, input.name);
  if (status === "failed") throw new InvalidInput({ "": notes.join(" ") });
  return null;
}
