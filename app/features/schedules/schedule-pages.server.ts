import { z } from "zod";
import { valuesPageOf, type ValuesPage } from "~/features/content/pages.server";
import { findRule } from "~/features/rules/save-rule.server";
import { translationPageOf, type TranslationPage } from "~/features/translations/translation-pages.server";
import type { Difference } from "~/model/base/differences";
import { own } from "~/model/base/json";
import { countOwners, ownerPath, type ShopDetails } from "~/model/base/resource";
import { DELETED } from "~/model/content/edits/definition-lists";
import { editDescriber } from "~/model/content/edits/describe-edit";
import { sidesOf } from "~/model/content/layers/course.server";
import { everydayOf } from "~/model/content/layers/layers.server";
import { resolveReferences } from "~/model/content/public/resolve";
import {
  findSchedule,
  isOver,
  keepsTranslations,
  nextStep,
  schedulesOf,
  type Schedule,
  type ScheduleStatus,
} from "~/model/content/schedules/schedules";
import type { ReadOnlyReason, ShopState } from "~/model/content/shop/shop-state";
import { isImplied, type ContentEdit } from "~/model/content/values/content-edit";
import { withoutService } from "~/model/field-types/media/without-service";
import { fixedWords } from "~/model/render/fixed-words";
import { renderBlock } from "~/model/render/render-block";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { contentIn } from "~/projections/storefront/overlays.server";
import { buildSnapshot, loadSnapshotContext } from "~/projections/storefront/snapshot.server";
import { loadAndNoticeState } from "~/store/known-state.server";
import { languageNames, overlapsOf, requireSchedule, scheduleVersion, untranslatedIn } from "./save-schedule.server";
import { isOfGlobal, partOf, scheduledVersion } from "./schedule-actions.server";
import { loadScheduledOwners, type ScheduledOwner } from "./scheduled-values.server";
import { spellTime, wallTimeOf } from "./store-time";

const MAX_LINES = 50;
const REPORT_DAYS = 7;

export interface ScheduleSummary {
  name: string;
  version: string;
  label: string;
  status: ScheduleStatus;
  /** Such as "From … until …". */
  when: string;
  /** In the store's time zone, as a datetime-local input takes them. */
  startsAt: string;
  endsAt: string;
  /** The labels of what it changes. */
  about: string[];
  notes: string[];
  /** Why it wouldn't start, if the lists have found that. */
  problem?: string;
}

function spellSpan({ status, startsAt, startedAt, endsAt, endedAt }: Schedule, timeZone: string): string {
  const spell = (time: string): string => spellTime(time, timeZone);
  if (endedAt) return `${status === "failed" ? "Failed" : "Ended"} ${spell(endedAt)}`;
  if (!startsAt) return "No start yet";
  return `${status === "live" ? "Since" : "From"} ${spell(startedAt ?? startsAt)}${endsAt ? ` until ${spell(endsAt)}` : ", with no end"}`;
}

function partLabel(state: ShopState, part: string): string {
  if (part.startsWith("rule/")) return `Rule “${findRule(state, part.slice("rule/".length))?.label ?? "deleted"}”`;
  const [name = "", locale] = part.split(":");
  const label =
    state.schema.globals.find((global) => global.name === name)?.label ?? `${name.replace(DELETED, "")} (deleted)`;
  return locale ? `${label} in ${languageNames([locale])}` : label;
}

function summarize(state: ShopState, stored: Schedule, timeZone: string): ScheduleSummary {
  const schedule = findSchedule(everydayOf(state), stored.name) ?? stored;
  const { name, label, status, notes = [] } = schedule;
  return {
    name,
    label,
    status,
    notes,
    version: scheduleVersion(stored),
    when: spellSpan(schedule, timeZone),
    startsAt: wallTimeOf(schedule.startsAt, timeZone),
    endsAt: wallTimeOf(schedule.endsAt, timeZone),
    about: [
      ...[...new Set(schedule.edits.map((edit) => partOf(state, edit)))].map((part) => partLabel(state, part)),
      ...[...Map.groupBy(Object.keys(schedule.owners ?? {}), scopeOfId)].map(
        ([scope, ids]) => `Fields of ${countOwners(ids.length, scope)}`,
      ),
    ],
  };
}

function summarizeForList(
  shop: string,
  state: ShopState,
  schedules: Schedule[],
  details: ShopDetails,
): Promise<ScheduleSummary[]> {
  const problemOf = (schedule: Schedule): string | undefined =>
    ["draft", "scheduled"].includes(schedule.status) && !schedule.isStarting
      ? sidesOf(everydayOf(state), schedule, details).problems[0]
      : undefined;
  return withRendering(shop, () =>
    schedules.map((schedule) => ({ ...summarize(state, schedule, details.timeZone), problem: problemOf(schedule) })),
  );
}

/** What is to come in its order, and what is over with the latest first. */
function inOrder(state: ShopState): Schedule[] {
  const rank = ({ endedAt, startsAt }: Schedule): number =>
    endedAt ? -Date.parse(endedAt) : Date.parse(startsAt ?? "") || 0;
  return schedulesOf(state).sort((a, b) => rank(a) - rank(b));
}

export interface Timeline {
  readOnly: ReadOnlyReason | null;
  timeZone: string;
  /** Until the next start or end. */
  nextInMs: number | null;
  schedules: ScheduleSummary[];
}

function untilNextStep(state: ShopState): number | null {
  const step = nextStep(state);
  return step ? step.at - Date.now() : null;
}

export async function loadTimeline(admin: Admin): Promise<Timeline> {
  const [state, shop] = await Promise.all([loadAndNoticeState(admin), loadShopDetails(admin)]);
  const schedules = await summarizeForList(admin.shop, state, inOrder(state), shop);
  return { readOnly: state.readOnly, timeZone: shop.timeZone, nextInMs: untilNextStep(state), schedules };
}

export const readSchedulesShape = z.object({});

/** For the home page: what is to start or end, what has failed, and what a recent end left alone. */
export async function currentSchedules(admin: Admin, state: ShopState): Promise<ScheduleSummary[]> {
  const isNews = ({ status, notes = [], endedAt = "", endsAt }: Schedule): boolean =>
    status === "ended"
      ? notes.length > 0 && Date.now() - Date.parse(endedAt) < REPORT_DAYS * 86_400_000
      : status !== "live" || endsAt !== null;
  const schedules = inOrder(state)
    .filter(isNews)
    .sort(
      (a, b) =>
        Number(b.status === "failed") - Number(a.status === "failed") ||
        Number(a.status === "draft") - Number(b.status === "draft"),
    );
  return schedules.length > 0 ? summarizeForList(admin.shop, state, schedules, await loadShopDetails(admin)) : [];
}

export interface SchedulePart {
  part: string;
  label: string;
  /** Nothing for a rule, or for something that is gone. */
  editor?: { name: string; locale?: string };
  /** The page of an owner whose own values it changes. */
  ownerUrl?: string;
  lines: Omit<Difference, "id">[];
  more: number;
  addsRows: boolean;
  /** The languages that have translations of this, and none of the schedule's text. */
  untranslated: string[];
  /** What a block will show. */
  html: string;
}

export interface SchedulePage extends Omit<Timeline, "schedules"> {
  schedule: ScheduleSummary;
  storeUrl: string;
  parts: SchedulePart[];
  problems: string[];
  /** Of owners' own texts. Those of shared content are with its parts. */
  languageNotes: string[];
  overlaps: string[];
  hasPreviewLinks: boolean;
  keepsTranslations: boolean;
}

function ownerPart({ id, owner, scope, edits, without, within }: ScheduledOwner): SchedulePart {
  return {
    part: id,
    label: owner?.title ?? `${scope.label} that is gone`,
    ownerUrl: owner && ownerPath(scope.name, id),
    lines: edits.slice(0, MAX_LINES).map(editDescriber(without, within)),
    more: Math.max(edits.length - MAX_LINES, 0),
    addsRows: false,
    untranslated: [],
    html: "",
  };
}

export async function loadSchedulePage(admin: Admin, name = ""): Promise<SchedulePage> {
  const [state, shop] = await Promise.all([loadAndNoticeState(admin), loadShopDetails(admin)]);
  const everyday = everydayOf(state);
  const schedule = requireSchedule(everyday, name);
  const sides = await withRendering(admin.shop, () => sidesOf(everyday, schedule, shop));
  const untranslated = await withRendering(admin.shop, () => untranslatedIn(everyday, schedule));
  const isWaiting = ["draft", "scheduled"].includes(schedule.status);
  // Here a language that isn't published yet is shown too.
  const locales = shop.locales.map(({ locale }) => locale);
  const snapshot = await buildSnapshot(admin.shop, sides.within, {
    ...(await loadSnapshotContext(admin, sides.within)),
    locales,
  });
  const describe = editDescriber(sides.without, sides.within);
  const typed = (isOver(schedule) ? schedule : sides.schedule).edits.filter((edit) => !isImplied(edit));
  const byPart = Map.groupBy(typed, (edit) => partOf(state, edit));
  const parts = [...byPart].map(([part, edits]): SchedulePart => {
    const [globalName = "", language] = part.split(":");
    const global = state.schema.globals.find((candidate) => candidate.name === globalName);
    const locale = language ?? locales[0] ?? "en";
    const content = contentIn(snapshot, locale);
    const resolved = global ? resolveReferences(content, [{ [global.kind]: globalName }]) : [];
    return {
      part,
      label: partLabel(state, part),
      editor: global && { name: globalName, locale: language },
      lines: edits.slice(0, MAX_LINES).map(describe),
      untranslated: shop.locales
        .filter((other) => global && !language && untranslated.some((edit) => isOfGlobal(edit, global, other.locale)))
        .map((other) => other.name),
      addsRows: edits.some((edit) => edit.kind === "row" && edit.to !== null),
      more: Math.max(edits.length - MAX_LINES, 0),
      html: renderBlock(
        { content, resolved: withoutService(resolved) },
        {},
        { ...fixedWords(locale), locale, timeZone: shop.timeZone },
      ),
    };
  });
  const owners = await loadScheduledOwners(admin, state, schedule);
  const summary = summarize(state, requireSchedule(state, name), shop.timeZone);
  const ownerNotes = isOver(schedule) ? [] : owners.flatMap(({ notes }) => notes);
  return {
    readOnly: state.readOnly,
    timeZone: shop.timeZone,
    nextInMs: untilNextStep(state),
    storeUrl: shop.url,
    schedule: { ...summary, notes: [...new Set([...summary.notes, ...ownerNotes])] },
    keepsTranslations: keepsTranslations(schedule),
    parts: [...parts, ...owners.map(ownerPart)],
    problems: isWaiting || schedule.status === "failed" ? sides.problems : [],
    languageNotes: isOver(schedule) ? [] : owners.flatMap(({ languageNotes }) => languageNotes),
    overlaps: overlapsOf(everyday, schedule),
    hasPreviewLinks: schedule.previewKey !== undefined,
  };
}

/** What schedules have to say about the content in an editor. */
export interface Scheduling {
  /** Those that are to change it, or to put it back. */
  touching: ScheduleSummary[];
  /** The one whose version of it this is. */
  reopened: ScheduleSummary | null;
}

/** One without an end is just the content after a while. */
function isSettled({ status, endsAt, startedAt = "" }: Schedule): boolean {
  return status === "live" && endsAt === null && Date.now() - Date.parse(startedAt) > REPORT_DAYS * 86_400_000;
}

async function withScheduling<Page>(
  admin: Admin,
  scheduleName: string | null,
  load: (shown: ShopState, shop: ShopDetails) => Promise<Page>,
  isShown: (edit: ContentEdit, page: Page) => boolean,
): Promise<Page & Scheduling> {
  const [state, shop] = await Promise.all([loadShopState(admin), loadShopDetails(admin)]);
  const reopened = scheduleName === null ? undefined : requireSchedule(state, scheduleName);
  const page = await load(reopened ? await scheduledVersion(admin.shop, state, reopened.name) : state, shop);
  const touching = inOrder(state).filter(
    (schedule) =>
      !isOver(schedule) &&
      !isSettled(schedule) &&
      requireSchedule(everydayOf(state), schedule.name).edits.some((edit) => isShown(edit, page)),
  );
  return {
    ...page,
    touching: touching.map((schedule) => summarize(state, schedule, shop.timeZone)),
    reopened: reopened ? summarize(state, reopened, shop.timeZone) : null,
  };
}

/** The schedules that are to change an owner's own values, or to put them back. */
export function schedulesOnOwner(state: ShopState, id: string, { timeZone }: ShopDetails): ScheduleSummary[] {
  return inOrder(state)
    .filter((schedule) => !isOver(schedule) && !isSettled(schedule) && own(schedule.owners, id))
    .map((schedule) => summarize(state, schedule, timeZone));
}

export function loadEditorPage(
  admin: Admin,
  name: string | undefined,
  scheduleName: string | null,
): Promise<ValuesPage & Scheduling> {
  return withScheduling(
    admin,
    scheduleName,
    (shown, shop) => valuesPageOf(admin, shown, shop, name),
    (edit, { global }) => isOfGlobal(edit, global),
  );
}

export function loadTranslationPage(
  admin: Admin,
  { name, locale }: Record<string, string | undefined>,
  scheduleName: string | null,
): Promise<TranslationPage & Scheduling> {
  return withScheduling(
    admin,
    scheduleName,
    (shown, shop) => translationPageOf(admin, shown, shop, name, locale),
    (edit, { translated: { global }, language }) =>
      isOfGlobal(edit, global) || isOfGlobal(edit, global, language.locale),
  );
}
