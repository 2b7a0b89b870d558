import type { ChangeEvent } from "~/store/events.server";
import { addEntries, referenceEntries } from "./record.server";
import { entriesBetween } from "./versions";

export async function projectHistory(event: ChangeEvent): Promise<void> {
  const { shop, actor } = event;
  if (event.kind === "content") {
    const [{ before, after }] = event.changes;
    if (before !== after) await addEntries(shop, actor, entriesBetween(before, after));
  } else if (event.kind === "metafields" && !event.jobId)
    await addEntries(shop, actor, referenceEntries(event.state, event.changes));
}
