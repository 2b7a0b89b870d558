import { nextStep } from "~/model/content/schedules/schedules";
import type { ChangeEvent } from "~/store/events.server";
import { noteNextStep } from "./due-times.server";

export async function projectSchedules(event: ChangeEvent): Promise<void> {
  if (event.kind !== "content") return;
  const [{ before, after }] = event.changes;
  if (nextStep(before)?.at !== nextStep(after)?.at) await noteNextStep(event.shop, after);
}
