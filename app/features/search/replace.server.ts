// Running a replacement, now or as a schedule. Both go by the everyday content.
import { z } from "zod";
import { editJob } from "~/features/content/changes/edit-job.server";
import { workOf } from "~/features/content/changes/work.server";
import { doOwnWork, ownWorkOf } from "~/features/resource-fields/own-work.server";
import { itemsForWrites } from "~/features/resource-fields/value-items.server";
import { saveSchedule } from "~/features/schedules/save-schedule.server";
import { targetIn, withoutRepeat, type ScheduleTarget } from "~/features/schedules/schedule-actions.server";
import { MAX_SCHEDULED_OWNERS, withOwnerEdits } from "~/features/schedules/scheduled-values.server";
import { updateScheduledOwners } from "~/features/schedules/update-owners.server";
import { shorten } from "~/model/base/differences";
import { InvalidInput } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { diff, diffContent } from "~/model/content/edits/diff";
import { everydayOf } from "~/model/content/layers/layers.server";
import type { Schedule } from "~/model/content/schedules/schedules";
import { changesBetween } from "~/model/content/shop/changes-between";
import type { ShopState } from "~/model/content/shop/shop-state";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import { Job } from "~/platform/jobs/job.server";
import { startJob } from "~/platform/jobs/jobs.server";
import { giveWay } from "~/platform/runtime/give-way.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import type { OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { inBatches } from "~/platform/shopify/queries/paging";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { MAX_READ_SINGLY } from "~/projections/usage/changed-owners.server";
import { prepareOwn } from "~/store/commit.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { addValueItems, planOnce, type PlannedItem } from "~/store/items.server";
import { findIndexed } from "./index-store.server";
import { Replacer, type ReplaceRequest } from "./plan-replace.server";
import { loadSearchedFields, readAllOwners, readOwners, sitesOfOwner, type OwnerSites } from "./read-owners.server";
import { findShape, replacementShape } from "./search.server";
import { updateIndex } from "./update-index.server";

const MAX_SKIPPED = 10_000;

export const replaceShape = z.object({
  find: findShape,
  replace: replacementShape,
  matchCase: z.boolean().default(false),
  wholeWords: z.boolean().default(false),
  skip: z.array(z.string().max(1000)).max(MAX_SKIPPED).default([]).describe("The ids of matches to leave alone"),
});
export type ReplaceInput = z.infer<typeof replaceShape>;

export function requestOf({ find, replace, matchCase, wholeWords, skip }: ReplaceInput): ReplaceRequest {
  return { phrase: { text: find, matchCase, wholeWords }, text: replace.toWellFormed(), skip };
}

const idsIn = (ids: string[], { scope }: ScopeFields): string[] =>
  ids.filter((id) => scopeOfId(id).name === scope.name);

function leftItems({ left }: Replacer, shopId: string): PlannedItem[] {
  return left.map(({ site: { owner, field, group, place }, message }) => ({
    ...{ ownerId: owner ?? shopId, key: field.name, before: null, after: null, status: "skipped" },
    message: `${[group, place].filter(Boolean).join(" · ")}: ${message}`,
  }));
}

async function* matchingOwners(job: Job, context: ScopeFields, ids: string[]): AsyncGenerator<OwnerMetafields[]> {
  const wanted = new Set(ids);
  if (ids.length > MAX_READ_SINGLY)
    for await (const owners of readAllOwners(job, context)) yield owners.filter(({ id }) => wanted.delete(id));
  for (const batch of inBatches([...wanted], BATCH_SIZE)) {
    await job.report(`Reading ${context.scope.plural.toLowerCase()}`);
    yield readOwners(job.admin, context, batch);
  }
}

interface ReplacedOwner extends OwnerSites {
  owner: OwnerMetafields;
  after: ShopState;
}

function replaceInOwners(
  shop: string,
  context: ScopeFields,
  owners: OwnerMetafields[],
  request: ReplaceRequest,
): Promise<{ replacer: Replacer; replaced: ReplacedOwner[] }> {
  return withRendering(shop, () => {
    const replacer = new Replacer(request);
    const replaced = owners.map((owner) => {
      const found = sitesOfOwner(context, owner);
      return { ...found, owner, after: replacer.inContent(found.everyday, owner.id) };
    });
    return { replacer, replaced: replaced.filter(({ everyday, after }) => after !== everyday) };
  });
}

async function planOwnValues(job: Job<ReplaceRequest>, context: ScopeFields, ids: string[]): Promise<void> {
  const { admin } = job;
  for await (const owners of matchingOwners(job, context, ids)) {
    const { replacer, replaced } = await replaceInOwners(admin.shop, context, owners, job.input);
    const items: PlannedItem[] = [];
    for (const { owner, content, everyday: basis, after } of replaced) {
      await giveWay();
      try {
        items.push(
          ...itemsForWrites(
            owner,
            await prepareOwn(admin, { content, basis, changes: changesBetween(basis, after) }, { isPreview: true }),
          ),
        );
      } catch (error) {
        if (!(error instanceof InvalidInput)) throw error;
        items.push({
          ownerId: owner.id,
          key: "",
          before: null,
          after: null,
          status: "skipped",
          message: error.message,
        });
      }
    }
    await addValueItems(job, [...items, ...leftItems(replacer, "")]);
  }
}

async function planReplace(job: Job<ReplaceRequest>): Promise<void> {
  const { admin, input, items } = job;
  const state = await loadWritableState(admin);
  const contexts = await loadSearchedFields(admin, state, { isFresh: true });
  await updateIndex(job, contexts);
  const ids = await findIndexed(admin.shop, input.phrase);
  for (const context of contexts) await planOwnValues(job, context, idsIn(ids, context));
  await ownWorkOf(items).keepOnly({
    edits: [],
    basedOn: contexts.flatMap((context) => (idsIn(ids, context).length > 0 ? context.fields : [])),
  });

  const everyday = everydayOf(state);
  const { replacer, edits } = await withRendering(admin.shop, () => {
    const own = new Replacer(input);
    return { replacer: own, edits: diff(everyday, own.inSchedules(own.inContent(everyday, null), contexts)) };
  });
  await addValueItems(job, leftItems(replacer, state.shopId));
  await (edits.length > 0 ? workOf(items).keepOnly({ edits, ignoresRequired: true }) : workOf(items).clear());
}

export const REPLACE_JOB = editJob<ReplaceRequest>({
  name: "replace",
  // It moves no row and changes no definition, and each write is a compare-and-set.
  isExclusive: () => false,
  async plan(job) {
    await planOnce(job, () => planReplace(job));
    await doOwnWork(job, (await ownWorkOf(job.items).first()) ?? { edits: [] });
    return workOf(job.items).first();
  },
  // The owners that a live schedule changes get its new text.
  beforeOwners: (job) => updateScheduledOwners(job.admin.shop, job.id),
});

function titleOfReplace({ find, replace }: Pick<ReplaceInput, "find" | "replace">): string {
  const [from = "", to = ""] = [find.trim(), replace].map((text) => `“${shorten(text, 60)}”`);
  return replace === "" ? `Remove ${from}` : `Replace ${from} with ${to}`;
}

export async function startReplace(admin: Admin, input: ReplaceInput): Promise<JobView> {
  await loadWritableState(admin);
  return startJob(admin, REPLACE_JOB, titleOfReplace(input), requestOf(input));
}

/** The texts of other schedules stay as they are. */
export async function scheduleReplace(admin: Admin, input: ReplaceInput, target: ScheduleTarget): Promise<string> {
  const request = requestOf(input);
  const ids = await findIndexed(admin.shop, request.phrase);
  const unticked = new Set(input.skip.map((id) => id.split("|")[0]));
  if (ids.filter((id) => !unticked.has(id)).length > MAX_SCHEDULED_OWNERS)
    throw new InvalidInput({
      "": `This is in ${ids.length.toLocaleString("en")} products or other resources, and a schedule can change ${MAX_SCHEDULED_OWNERS}. Replace it now, or search for a longer phrase.`,
    });
  const { name } = await saveSchedule(admin, async (everyday, stored) => {
    const wanted = await targetIn(admin, everyday, target);
    const edits = await withRendering(admin.shop, () =>
      diffContent(everyday, new Replacer(request).inContent(everyday, null)),
    );
    let owners: Schedule["owners"];
    for (const context of await loadSearchedFields(admin, stored)) {
      const { replaced } = await replaceInOwners(
        admin.shop,
        context,
        await readOwners(admin, context, idsIn(ids, context)),
        request,
      );
      for (const { owner, everyday: before, after } of replaced)
        owners = withOwnerEdits({ owners }, owner.id, diffContent(before, after), () => false);
    }
    if (edits.length === 0 && !owners)
      throw new InvalidInput({
        "": "There is nothing to schedule. The texts of other schedules can only be replaced now.",
      });
    return withoutRepeat(everyday, { ...wanted, edits, owners });
  });
  return name;
}
