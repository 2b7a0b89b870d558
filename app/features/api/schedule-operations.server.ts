import { dequal } from "dequal";
import { z } from "zod";
import { withAddresses } from "~/features/content/addresses.server";
import { afterPreparations } from "~/features/schedules/run-steps.server";
import {
  deleteSchedule,
  editsFor,
  editsOfTranslations,
  overlapsOf,
  requireSchedule,
  ruleEdit,
  saveSchedule,
  scheduleVersion,
  translationNotes,
} from "~/features/schedules/save-schedule.server";
import { partOf } from "~/features/schedules/schedule-actions.server";
import { loadScheduledOwners } from "~/features/schedules/scheduled-values.server";
import { translatedIn } from "~/features/translations/save-translations.server";
import { InvalidInput } from "~/model/base/errors";
import { jsonShape } from "~/model/content/definitions/schema-format";
import { instant, sidesOf } from "~/model/content/layers/course.server";
import { everydayOf, lay } from "~/model/content/layers/layers.server";
import {
  findSchedule,
  isOver,
  keepsTranslations,
  SCHEDULE_STATUSES,
  schedulesOf,
  type Schedule,
} from "~/model/content/schedules/schedules";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { requireLanguage } from "~/model/content/translations/localize";
import type { ContentEdit } from "~/model/content/values/content-edit";
import { giveWay } from "~/platform/runtime/give-way.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { loadAndNoticeState } from "~/store/known-state.server";
import { ifMatching, withETag } from "./conditional.server";
import { contentFor, valueFrom } from "./global-values";
import { defineOperation } from "./operation";
import { ownChangeShape, ownChangesOf, ownerEditsOf, type OwnChange } from "./scheduled-values.server";
import { editsInBody, labelsShape, presentTranslated } from "./translated-values";

const input = z.object({ name: z.string().max(255) });
const time = z.iso.datetime({ offset: true, error: "Give a time with its offset, such as 2026-12-01T08:00:00Z." });
const changeShape = z.union(
  [
    z.strictObject({
      global: z.string(),
      value: jsonShape.describe("As for `PUT /globals/{name}`"),
      locale: z.string().optional(),
      labels: labelsShape.optional(),
    }),
    z.strictObject({ rule: z.string().describe("The rule to switch on") }),
    ownChangeShape,
  ],
  "Give either global and value, or rule, or scope, owner, field and value.",
);
type Change = Exclude<z.infer<typeof changeShape>, OwnChange>;
const body = z.object({
  label: z.string().optional(),
  startsAt: time.nullish().describe("Without it, this is a draft"),
  endsAt: time.nullish(),
  changes: z.array(changeShape).max(250),
  keepsTranslations: z
    .boolean()
    .optional()
    .describe("Other languages keep their translations of the texts that it replaces"),
});
const answerShape = body.extend({
  name: z.string(),
  label: z.string(),
  status: z.enum(SCHEDULE_STATUSES),
  notes: z
    .array(z.string())
    .describe("Why it failed or can't start, which languages it doesn't translate, or what its end leaves alone"),
  overlaps: z.array(z.string()).describe("The other schedules that change the same thing meanwhile"),
  version: z.string().describe("Also the `ETag`"),
});

function changesOf({ edits }: Schedule, within: ShopState): Change[] {
  return [...new Set(edits.map((edit) => partOf(within, edit)))].flatMap((part): Change | [] => {
    const [name, locale] = part.split(":");
    const global = within.schema.globals.find((candidate) => candidate.name === name);
    if (global && locale) {
      const { value, labels } = presentTranslated(translatedIn(within, global, locale));
      return { global: global.name, locale, value, labels };
    }
    if (global) return { global: part, value: valueFrom(global, decodeGlobal(within, global)) };
    return part.startsWith("rule/") ? { rule: part.slice("rule/".length) } : [];
  });
}

async function present(admin: Admin, shown: ShopState, stored: Schedule): Promise<z.infer<typeof answerShape>> {
  const state = everydayOf(shown);
  const schedule = requireSchedule(state, stored.name);
  const { name, label, status, notes = [] } = schedule;
  const short = (stored: string | null): string | null => stored?.replace(".000Z", "Z") ?? null;
  const owners = await loadScheduledOwners(admin, shown, schedule);
  const ownerNotes = isOver(schedule) ? [] : owners.flatMap((owner) => owner.notes);
  return withRendering(admin.shop, () => {
    const { within, problems } = sidesOf(state, schedule);
    const isWaiting = ["draft", "scheduled"].includes(status);
    return {
      name,
      label,
      status,
      startsAt: short(schedule.startsAt),
      endsAt: short(schedule.endsAt),
      changes: [...changesOf(schedule, within), ...owners.flatMap(ownChangesOf)],
      notes: [
        ...new Set([...(isWaiting ? [...problems, ...translationNotes(state, schedule)] : notes), ...ownerNotes]),
      ],
      keepsTranslations: keepsTranslations(schedule),
      overlaps: overlapsOf(state, schedule),
      version: scheduleVersion(stored),
    };
  });
}

async function editsOfChange(admin: Admin, base: ShopState, change: Change, path: string): Promise<ContentEdit[]> {
  if ("rule" in change) return [ruleEdit(base, change.rule)];
  const global = base.schema.globals.find(({ name }) => name === change.global);
  if (!global)
    throw new InvalidInput({ [`${path}.global`]: `There is no field or section called “${change.global}”.` });
  const { locale } = change;
  if (locale)
    return withRendering(admin.shop, () =>
      editsOfTranslations(base, global, editsInBody(translatedIn(base, global, locale), locale, change)),
    );
  const tables = decodeGlobal(base, global);
  const content = await withAddresses(admin, tables, contentFor(global, tables, change.value));
  return withRendering(admin.shop, () => editsFor(base, global, content));
}

/** Each locale as the shop spells it. The primary language's is none. */
async function withLanguages(admin: Admin, changes: Change[]): Promise<Change[]> {
  if (!changes.some((change) => "locale" in change)) return changes;
  const shop = await loadShopDetails(admin);
  return changes.map((change) =>
    "rule" in change || !change.locale ? change : { ...change, locale: requireLanguage(shop, change.locale)?.locale },
  );
}

/** What was read and is sent back keeps its edits, so it doesn't take in what others have changed. */
async function editsOf(
  admin: Admin,
  state: ShopState,
  current: Schedule | undefined,
  all: z.infer<typeof changeShape>[],
): Promise<ContentEdit[]> {
  const given = all.filter((change): change is Change => !("scope" in change));
  const sides = current && (await withRendering(admin.shop, () => sidesOf(state, current)));
  const known = sides ? changesOf(current, sides.within) : [];
  const changes = (await withLanguages(admin, given)).map((change, index) => ({
    change,
    path: `body.changes.${all.indexOf(given[index] as Change)}`,
    part: "rule" in change ? `rule/${change.rule}` : [change.global, change.locale].filter(Boolean).join(":"),
  }));
  const edits: ContentEdit[] = [];
  const add = async (base: ShopState, isTranslation: boolean): Promise<void> => {
    for (const { change, path, part } of changes.filter((each) => each.part.includes(":") === isTranslation)) {
      if (changes.find((other) => other.part === part)?.path !== path)
        throw new InvalidInput({ [path]: `${part} is named twice.` });
      const isKnown = current && known.some((other) => dequal(other, change));
      edits.push(
        ...(isKnown
          ? current.edits.filter((edit) => partOf(state, edit) === part)
          : await editsOfChange(admin, base, change, path)),
      );
    }
  };
  const without = sides?.without ?? state;
  await add(without, false);
  // A translation may be of a row or a text that the same schedule brings.
  const withOriginals = (): ShopState =>
    lay(without, { ...current, name: "", label: "", status: "draft", startsAt: null, endsAt: null, edits }).after;
  if (changes.some(({ part }) => part.includes(":"))) await add(await withRendering(admin.shop, withOriginals), true);
  return edits;
}

function versionIn(state: ShopState, name: string): string {
  const schedule = findSchedule(state, name);
  return schedule ? scheduleVersion(schedule) : "*";
}

export const SCHEDULE_OPERATIONS = [
  defineOperation({
    id: "listSchedules",
    method: "GET",
    path: "/schedules",
    summary: "The drafts and scheduled changes",
    input: z.object({}),
    answers: { 200: ["The schedules", z.object({ schedules: z.array(answerShape) })] },
    async run(admin) {
      const state = await loadAndNoticeState(admin);
      const schedules = [];
      for (const schedule of schedulesOf(state)) {
        schedules.push(await present(admin, state, schedule));
        await giveWay();
      }
      return { schedules };
    },
  }),
  defineOperation({
    id: "getSchedule",
    method: "GET",
    path: "/schedules/{name}",
    summary: "One schedule",
    input,
    answers: { 200: ["The schedule", answerShape] },
    async run(admin, { name }) {
      const state = await loadShopState(admin);
      return withETag(await present(admin, state, requireSchedule(state, name)));
    },
  }),
  defineOperation({
    id: "setSchedule",
    method: "PUT",
    path: "/schedules/{name}",
    summary: "Make or replace a schedule",
    input,
    body,
    isConditional: true,
    answers: { 200: ["The schedule as saved", answerShape] },
    writes: () => true,
    async run(
      admin,
      { name },
      { request, body: { label = name, startsAt, endsAt, changes, keepsTranslations: keeps } },
    ) {
      const inUtc = (given: string | null | undefined): string | null => (given ? instant(Date.parse(given)) : null);
      const times = { startsAt: inUtc(startsAt), endsAt: inUtc(endsAt) };
      const { state: saved } = await afterPreparations(admin, () =>
        saveSchedule(admin, (state, stored) =>
          ifMatching(request, versionIn(stored, name), async () => ({
            keepsTranslations: keeps,
            name,
            label,
            ...times,
            edits: await editsOf(admin, state, findSchedule(state, name), changes),
            owners: await ownerEditsOf(admin, name, changes),
          })),
        ),
      );
      return withETag(await present(admin, saved, requireSchedule(saved, name)));
    },
  }),
  defineOperation({
    id: "deleteSchedule",
    method: "DELETE",
    path: "/schedules/{name}",
    summary: "Delete a schedule. One that is live and has an end is ended first.",
    input,
    isConditional: true,
    answers: { 200: ["It is deleted", z.object({})] },
    writes: () => true,
    async run(admin, { name }, { request }) {
      const version = scheduleVersion(requireSchedule(await loadShopState(admin), name));
      await ifMatching(request, version, () => afterPreparations(admin, () => deleteSchedule(admin, name)));
      return {};
    },
  }),
];
