import type { ChangeEvent } from "~/store/events.server";
import { addRecords, referenceRecords } from "./record.server";
import { scheduleRecords } from "./schedule-records";
import { translationRecords } from "./translation-records";
import { recordsBetween } from "./versions";

export async function projectHistory(event: ChangeEvent): Promise<void> {
  if (event.kind === "content") {
    const [{ before, after }] = event.changes;
    if (before !== after)
      await addRecords(event, [
        ...recordsBetween(before, after),
        ...translationRecords(before, after),
        ...scheduleRecords(before, after),
      ]);
  } else if (event.kind === "metafields" && !event.jobId)
    await addRecords(event, referenceRecords(event.state, event.changes));
}
