// Turns the log's new changes into messages that wait for each endpoint and for Flow.
import type { Prisma } from "@prisma/client";
import { mirroredShops } from "~/features/mirror/cursor.server";
import { isUnfinished } from "~/model/base/job";
import type { Edit } from "~/model/content/edits/edit";
import { readShopState, type ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { latestJob } from "~/platform/jobs/jobs.server";
import { sharedTime, startLane, wakeShopAt } from "~/platform/jobs/queue.server";
import { config } from "~/platform/runtime/config.server";
import { adminFor } from "~/platform/shopify/client/gateway.server";
import { unpublishedChanges, type LoggedChange } from "~/projections/history/log.server";
import { ensureIndex } from "~/projections/usage/index-status.server";
import { MEND_JOB } from "~/projections/usage/positions.server";
import { outdatedPositions } from "~/projections/usage/tokens";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import { withEditLock } from "~/store/edit-lock.server";
import { loadKnownState } from "~/store/known-state.server";
import { TO_FLOW, laneTo, PUBLISH_LANE } from "./lanes.server";
import { triggersFor, webhookFor } from "./messages.server";
import { reachOf } from "./reach.server";
import { changeTitler } from "./titles.server";
import { touchFinder } from "./touched.server";

const BATCH_SIZE = 50;
/** How long a change waits for the mirror, and for owners' lists and scheduled values, to follow it. */
const PATIENCE_MS = 5 * 60 * 1000;

const ageOf = ({ at }: Pick<LoggedChange, "at">): number => Date.now() - at.getTime();

/** The longer a change has waited, the less often it is looked at. */
async function lookAgain(shop: string, change: Pick<LoggedChange, "at">): Promise<false> {
  const step = 2 ** Math.ceil(Math.log2(Math.min(Math.max(ageOf(change) / 8, 250), 15_000)));
  await wakeShopAt(shop, sharedTime(step, 1), PUBLISH_LANE);
  return false;
}

/** A listener that read the shop now would cache what is about to be replaced. */
async function isStillFollowed(
  shop: string,
  change: LoggedChange,
  state: ShopState,
  index: UsageIndex,
): Promise<boolean> {
  if (ageOf(change) > PATIENCE_MS) return false;
  if ((await mirroredShops({ areBehind: true, shop })).length > 0) return true;
  if (await db.scheduledOwner.findFirst({ where: { shop }, select: { id: true } })) return true;
  if (state.readOnly || outdatedPositions(state, index.tokens).length === 0) return false;
  return Number((await latestJob(shop, MEND_JOB))?.finishedAt ?? 0) < change.at.getTime();
}

async function editsByRecord(shop: string, ids: number[]): Promise<Map<number, Edit[]>> {
  const rows = await db.historyEntry.findMany({ where: { shop, id: { in: ids } }, select: { id: true, edits: true } });
  return new Map(rows.map(({ id, edits }) => [id, JSON.parse(edits ?? "[]") as Edit[]]));
}

/** False where nothing more can be published now. */
export async function publishChanges(shop: string): Promise<boolean> {
  // Under the lock, every projection has heard of each change that is found.
  const { changes, heldSince, known } = await withEditLock(shop, async () => {
    const found = await unpublishedChanges(shop, BATCH_SIZE);
    return { ...found, known: found.changes.length > 0 ? await loadKnownState(shop) : undefined };
  });
  const [first] = changes;
  if (!first) return heldSince ? lookAgain(shop, { at: heldSince }) : false;

  const endpoints = await db.endpoint.findMany({ where: { shop, offSince: null } });
  const state = known ?? readShopState("", new Map());
  if (endpoints.length > 0) {
    const { awaited } = await ensureIndex(adminFor(shop), state);
    if (awaited && isUnfinished(awaited)) return lookAgain(shop, first);
  }
  const index = await UsageIndex.load(shop);
  if (await isStillFollowed(shop, first, state, index)) return lookAgain(shop, first);

  const recordIds = changes.flatMap(({ records }) => records.map(({ id }) => id));
  const [editsOf, findTouched] = [await editsByRecord(shop, recordIds), touchFinder(state, index.tokens)];
  const data: Prisma.DeliveryCreateManyInput[] = [];
  const titleOf = await changeTitler(shop, endpoints.length > 0 || config.FLOW_TRIGGERS === "on" ? changes : []);
  for (const change of changes.map((logged) => ({ ...logged, title: titleOf(logged) }))) {
    const edits = change.records.flatMap(({ id }) => editsOf.get(id) ?? []);
    const reach = await reachOf(shop, change, findTouched(edits), index);
    const webhook = webhookFor(shop, change, reach);
    for (const { name, afterRecord } of endpoints)
      if (change.number > afterRecord) data.push({ shop, endpoint: name, ...webhook });
    if (config.FLOW_TRIGGERS === "on")
      for (const trigger of triggersFor(change, edits, reach)) data.push({ shop, endpoint: TO_FLOW, ...trigger });
  }
  await db.$transaction([
    db.delivery.createMany({ data }),
    db.historyEntry.updateMany({ where: { shop, id: { in: recordIds } }, data: { isPublished: true } }),
  ]);
  for (const name of new Set(data.map(({ endpoint }) => endpoint))) startLane({ shop, lane: laneTo(name) });
  return changes.length === BATCH_SIZE || heldSince !== undefined;
}
