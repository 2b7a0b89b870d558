// Writes metafields' very texts, with an Undo. It loads an adoption's backup, whether or not the store is adopted.
import { z } from "zod";
import { BACKUP_FORMAT_VERSION } from "~/features/adoption/backup.server";
import { Refusal, unreadable } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { fullKey } from "~/model/base/metafield";
import type { StoredValue } from "~/model/content/edits/edit";
import { isAnothers } from "~/model/content/reviews/ratings";
import { holdsSame } from "~/model/content/shop/changes-between";
import { db } from "~/platform/db/client.server";
import { withReceivedFile, type ReceivedFile } from "~/platform/http/receive-file.server";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import { ChunkedList } from "~/platform/jobs/chunks.server";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { draftJob, requeueJob, requireJob, requireNoWritingJob, viewJob } from "~/platform/jobs/jobs.server";
import { requireGranted } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { findOwnersById } from "~/platform/shopify/owners/owner-queries.server";
import { scopeOfId, SCOPES, type Scope } from "~/platform/shopify/resources/scopes.server";
import { commitItems } from "~/store/commit-items.server";
import { withEditLock } from "~/store/edit-lock.server";
import { emitUnknownChange } from "~/store/events.server";
import { addValueItems, eachItemBatch, planOnce, type PlannedItem, type WriteCheckpoint } from "~/store/items.server";
import { loadAndNoticeState, noticeState } from "~/store/known-state.server";
import { valueWriter } from "~/store/metafield-writer.server";
import { decodedText, findEncoding } from "./files/encoding.server";
import { jsonParts } from "./files/json-parts.server";

const NOT_A_BACKUP = "This isn't the backup of an adoption. A sheet or a set-up is loaded with import.";
const LIMIT = {
  maxBytes: 1024 ** 3,
  tooLarge: "The file is over 1 GB. Split its list of metafields, and load each part.",
};
const MAX_LISTED = 50;
const MAX_DEPTH = 10;

const metafieldShape = z.object({
  ownerId: z
    .string()
    .regex(new RegExp(`^gid://shopify/(${SCOPES.map(({ typeName }) => typeName).join("|")})/\\d{1,18}$`)),
  namespace: z.string().regex(/^[\w-]{1,255}$/),
  key: z.string().regex(/^[\w-]{1,64}$/),
  type: z.string().max(64),
  value: z.string(),
});

/** `left` is what the metafield must hold now, where that matters. */
interface Wanted {
  ownerId: string;
  key: string;
  value: StoredValue | null;
  left?: StoredValue | null;
}

/** With `id`, it takes back that earlier restore. */
interface RestoreInput {
  isDryRun?: boolean;
  id?: string;
  undoes?: boolean;
  /** They are products' ratings, whose metafields go together. The app's own updates of them stand in no Undo's way. */
  areRatings?: boolean;
}

type RestoreJob = Job<RestoreInput, WriteCheckpoint>;

const wantedList = (owner: Job["items"]): ChunkedList<Wanted> => new ChunkedList(owner, "wanted");

async function storeBackup(admin: Admin, file: ReceivedFile, list: ChunkedList<Wanted>): Promise<void> {
  const { parser, head, found } = jsonParts(["formatVersion", "shop"], "metafields", MAX_DEPTH, NOT_A_BACKUP);
  const scopes = new Set<Scope>();
  let count = 0;
  for await (const text of decodedText(file.path, await findEncoding(file, { locales: [] }))) {
    try {
      parser.write(text);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw unreadable(head.shop ? "The backup isn't valid JSON. Download it again." : NOT_A_BACKUP);
    }
    if (Number(head.formatVersion) > BACKUP_FORMAT_VERSION)
      throw unreadable("A newer version of Global Fields made this backup. Update the app to load it.");
    for (const item of found.splice(0)) {
      const { data, error } = metafieldShape.safeParse(item);
      count += 1;
      if (!data)
        throw unreadable(
          `The backup is damaged at the ${error.issues[0]?.path.join(".") || "start"} of its metafield ${count}. Download it again.`,
        );
      const { ownerId, namespace, type, value } = data;
      scopes.add(scopeOfId(ownerId));
      // The app's own definitions go back by Undo.
      if (!namespace.startsWith("global_fields"))
        await list.push({ ownerId, key: fullKey(data), value: { type, value } });
    }
  }
  if (
    head.formatVersion !== BACKUP_FORMAT_VERSION ||
    typeof head.shop !== "string" ||
    (count === 0 && !file.head.includes("metafields"))
  )
    throw unreadable(NOT_A_BACKUP);
  if (!parser.isEnded) throw unreadable("The backup is cut short. Download it again.");
  if (head.shop !== admin.shop)
    throw unreadable(`This backup is of ${head.shop.slice(0, 100)}, and can be loaded only there.`);
  for (const { name } of scopes) await requireGranted(admin, name);
}

async function* wantedBy({ admin: { shop }, input, items }: RestoreJob): AsyncGenerator<Wanted[]> {
  if (!input.id) {
    yield* wantedList(items).batches();
    return;
  }
  // The next batch may go on with this one's last owner.
  let waiting: Wanted[] = [];
  for await (const done of eachItemBatch({ shop, jobId: input.id, status: "done" }, BATCH_SIZE)) {
    const all = [
      ...waiting,
      ...done.map(({ ownerId, key, before, after }) => ({ ownerId, key, value: before, left: after })),
    ];
    waiting = all.splice(all.findLastIndex(({ ownerId }) => ownerId !== all.at(-1)?.ownerId) + 1);
    yield all;
  }
  yield waiting;
}

async function itemsFor({ admin, input }: RestoreJob, wanted: Wanted[]): Promise<PlannedItem[]> {
  const keysOf = (scope: Scope): string[] => [
    ...new Set(wanted.filter(({ ownerId }) => scopeOfId(ownerId) === scope).map(({ key }) => key)),
  ];
  const owners = await findOwnersById(
    admin,
    wanted.map(({ ownerId }) => ownerId),
    keysOf,
  );
  const isChanged = ({ ownerId, key, left }: Wanted): boolean =>
    left !== undefined && !holdsSame(owners.get(ownerId)?.metafields.get(key), left ?? { type: "", value: null });
  const changedOwners = new Set(wanted.filter(isChanged).map(({ ownerId }) => ownerId));
  const isLeft = (one: Wanted): boolean =>
    input.areRatings
      ? changedOwners.has(one.ownerId) && isAnothers(owners.get(one.ownerId)?.metafields ?? new Map())
      : isChanged(one);
  return wanted.flatMap((one): PlannedItem | [] => {
    const { ownerId, key, value } = one;
    const before = owners.get(ownerId)?.metafields.get(key) ?? null;
    const item = { ownerId, key, before, after: value && { type: value.type, value: value.value } };
    if (!owners.has(ownerId)) return { ...item, status: "skipped", message: "Its owner has been deleted." };
    if (!input.areRatings && before?.value === value?.value && before?.type === value?.type) return [];
    return isLeft(one) ? { ...item, status: "skipped", message: "It was changed since." } : item;
  });
}

/** The app learns of these writes as it does of another app's, but logs them under this job. */
async function announce({ admin, items }: RestoreJob): Promise<void> {
  await withEditLock(admin.shop, async () => noticeState(admin.shop, await loadShopState(admin), admin));
  for await (const done of eachItemBatch({ ...items, status: "done" }, BATCH_SIZE))
    await emitUnknownChange(
      admin.shop,
      [...new Set(done.map(({ ownerId }) => ownerId))].map((id) => ({ id })),
    );
}

async function runRestore(job: RestoreJob): Promise<void> {
  await planOnce(job, async () => {
    await loadAndNoticeState(job.admin);
    let done = 0;
    for await (const wanted of wantedBy(job)) {
      await job.report("Comparing the store with the backup", done);
      await addValueItems(job, await itemsFor(job, wanted));
      done += wanted.length;
    }
  });
  // Unlike its items, the file's copy couldn't be searched for a customer who asks to be erased.
  await wantedList(job.items).clear();
  if (job.input.isDryRun) return;
  await commitItems(job, valueWriter);
  await announce(job);
}

export const RESTORE_JOB: JobKind<RestoreInput, WriteCheckpoint> = {
  name: "restore",
  isChange: true,
  isExclusive: ({ isDryRun }) => !isDryRun,
  run: runRestore,
};

/** `fill` lists what is to be written. */
export async function startRestore(
  admin: Admin,
  title: string,
  input: RestoreInput,
  fill: (list: ChunkedList<Wanted>) => Promise<void>,
): Promise<JobView> {
  const id = await draftJob(admin, RESTORE_JOB, title);
  const list = wantedList({ shop: admin.shop, jobId: id });
  try {
    await fill(list);
    await list.flush();
    return await withEditLock(admin.shop, async () => {
      await requireNoWritingJob(admin);
      return requeueJob(admin, { id, from: RESTORE_JOB }, RESTORE_JOB, input);
    });
  } catch (error) {
    await db.job.deleteMany({ where: { shop: admin.shop, id } });
    throw error;
  }
}

export function receiveBackup(admin: Admin, request: Request, isDryRun: boolean): Promise<JobView> {
  const title = isDryRun ? "Compare the store with a backup" : "Restore the backup from before adoption";
  return startRestore(admin, title, { isDryRun }, (list) =>
    withReceivedFile(request, (file) => storeBackup(admin, file, list), LIMIT),
  );
}

/** Its counts, and the first metafields that differed. Problems come first. */
export async function answerRestore({ shop }: Admin, id: string): Promise<object> {
  const job = await requireJob(shop, id);
  if (job.kind !== RESTORE_JOB.name) throw new Refusal(404, "not_found", "There is no such restore.");
  const metafields = await db.jobItem.findMany({
    where: { shop, jobId: job.id },
    select: { ownerId: true, key: true, status: true, message: true },
    orderBy: [{ message: { sort: "asc", nulls: "last" } }, { id: "asc" }],
    take: MAX_LISTED,
  });
  return { ...(await viewJob(job)), metafields };
}
