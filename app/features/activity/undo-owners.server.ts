import { invert, isOfEntry, type OwnerEdit } from "~/model/content/edits/edit";
import { applyToOwner } from "~/model/content/edits/owner-edits";
import { Pins } from "~/model/content/references/pins";
import { referencesIn } from "~/model/content/references/references";
import { hasShifted, labelsByReference } from "~/model/content/references/targets";
import type { ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { requireReach } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { findOwnersById } from "~/platform/shopify/owners/owner-queries.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { editsWhere, jobEdits, type LoggedChange } from "~/projections/history/log.server";
import { RECORD_FORMAT } from "~/projections/history/record.server";
import { asItemValue, entryContentOf } from "~/store/entry-writer.server";
import { addItems, type Labels, type PlannedItem, type WriteCheckpoint } from "~/store/items.server";
import type { EditJob } from "../content/changes/edit-job.server";

/** Edits of owners, with what their references without pins were called then. Only version 0.1.0 left any of those. */
export interface OwnerEdits {
  edits: OwnerEdit[];
  labels?: Labels;
}

/** The items that make some edits of owners, in a shop that goes from `state` to `after`. */
export async function itemsForOwners(
  admin: Admin,
  state: ShopState,
  after: ShopState,
  { edits, labels }: OwnerEdits,
): Promise<PlannedItem[]> {
  if (edits.some(isOfEntry))
    return edits.map(({ owner: ownerId, key, from, to }) => ({
      ownerId,
      key,
      subject: ownerId,
      before: asItemValue(entryContentOf(from)),
      after: to,
    }));
  for (const { owner } of edits) requireReach(admin, scopeOfId(owner));
  const keys = [...new Set(edits.map(({ key }) => key))];
  const owners = await findOwnersById(
    admin,
    edits.map(({ owner }) => owner),
    () => keys,
  );
  const [earlier, later] = [new Pins(state), new Pins(after)];
  const labelsNow = labels && labelsByReference(after);
  // An owner that was written twice is taken back through both.
  return [...Map.groupBy(edits, ({ owner, key }) => `${owner} ${key}`).values()].flatMap((own): PlannedItem[] => {
    const [first, last] = [own[0], own.at(-1)] as [OwnerEdit, OwnerEdit];
    const { owner: ownerId, key } = first;
    const owner = owners.get(ownerId);
    const subject = owner?.handle;
    const before = earlier.pinStored(owner?.metafields.get(key));
    const edit = { ...first, to: last.to, targetIds: { ...first.targetIds, ...last.targetIds } };
    const skipped = (message: string): PlannedItem[] => [
      { ownerId, key, subject, before, after: before, status: "skipped", message },
    ];
    if (!owner) return [];
    if (labelsNow && referencesIn(edit.to?.value)?.some((reference) => hasShifted(reference, labels, labelsNow)))
      return skipped("A row that it pointed at by position has moved or changed since.");
    const outcome = applyToOwner(later, after.schema, edit, before);
    if ("to" in outcome) return [{ ownerId, key, subject, before, after: outcome.to }];
    return outcome.reason === "changed"
      ? skipped("Its references have changed since. Undo the later changes to it first, or change it on its own page.")
      : [];
  });
}

/** The edits that take back what a change did to owners: what was saved on one, and then a job's items in batches. */
export async function* ownerInverses(
  shop: string,
  change: LoggedChange,
  { withJob = true } = {},
): AsyncGenerator<OwnerEdits> {
  const saved = change.records.filter(({ kind }) => kind === "references");
  if (saved.length > 0) {
    const edits = await editsWhere(shop, { id: { in: saved.map(({ id }) => id) } });
    yield { edits: invert(edits as OwnerEdit[]), labels: saved[0]?.summary.labels };
  }
  const job = withJob && change.job !== undefined && (await db.job.findFirst({ where: { shop, id: change.id } }));
  if (!job) return;
  const { labelsBefore } = JSON.parse(job.checkpoint) as Partial<WriteCheckpoint>;
  const labels = change.leading.format === RECORD_FORMAT ? undefined : labelsBefore;
  for await (const edits of jobEdits({ shop, records: change.records }, 0, { isValue: false }))
    yield { edits: invert(edits), labels };
}

export async function planOwners(
  job: EditJob,
  change: LoggedChange,
  state: ShopState,
  after: ShopState,
): Promise<void> {
  let done = 0;
  for await (const batch of ownerInverses(job.admin.shop, change)) {
    await job.report("Reading references", done, change.count);
    await addItems(job, await itemsForOwners(job.admin, state, after, batch));
    done += batch.edits.length;
  }
}
