import { wakeShop } from "~/platform/jobs/queue.server";
import { adminFor } from "~/platform/shopify/client/gateway.server";
import { emitChange, OUTSIDE, type Change, type ChangeEvent, type MetafieldValues } from "~/store/events.server";
import { noteChangedOwners } from "./changed-owners.server";
import { loadCoverage } from "./coverage.server";
import { indexOwners } from "./index-store.server";
import { hasStatedPositions } from "./positions.server";

/** Files every change of references in the index, which is also what shows the changes that others have made. */
export async function projectUsage(event: ChangeEvent): Promise<void> {
  const { shop } = event;
  if (event.kind === "unknown")
    await noteChangedOwners(
      shop,
      event.changes.map(({ owner }) => owner.id),
    );
  if (event.kind === "content" && (await hasStatedPositions(shop))) await wakeShop(shop);
  // A change from outside was found by filing it.
  if (event.kind !== "metafields" || event.actor === OUTSIDE) return;
  const { state, changes } = event;
  const file = (side: "before" | "after"): Promise<Change<MetafieldValues>[]> =>
    indexOwners(
      shop,
      state.schema,
      changes.map((change) => ({ id: change.owner.id, values: change[side] })),
      Date.now(),
    );
  // A save has just read its owner, which may show a change whose webhook is still on its way.
  const unnoticed = event.jobId ? [] : await file("before");
  if (unnoticed.length > 0 && (await loadCoverage(adminFor(shop), state.schema)).builtAt)
    await emitChange({ shop, actor: OUTSIDE }, { kind: "metafields", state, changes: unnoticed });
  await file("after");
}
