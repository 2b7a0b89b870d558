import type { ChangeEvent } from "~/store/events.server";
import { addEntries, referenceEntries } from "./record.server";
import { scheduleEntries } from "./schedule-entries";
import { translationEntries } from "./translation-entries";
import { entriesBetween } from "./versions";

export async function projectHistory(event: ChangeEvent): Promise<void> {
  if (event.kind === "content") {
    const [{ before, after }] = event.changes;
    if (before !== after)
      await addEntries(event, [
        ...entriesBetween(before, after),
        ...translationEntries(before, after),
        ...scheduleEntries(before, after),
      ]);
  } else if (event.kind === "metafields" && !event.jobId)
    await addEntries(event, referenceEntries(event.state, event.changes));
}
