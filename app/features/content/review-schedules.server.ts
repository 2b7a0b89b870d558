import { scheduleNotes } from "~/model/content/layers/schedule-notes.server";
import type { ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { requireConfirmation } from "~/store/questions.server";

/** A change that goes on to ask a question of its own, or to a job, calls this first. */
export function reviewSchedules({ dialog }: Admin, before: ShopState, after: ShopState): void {
  const notes = dialog ? scheduleNotes(before, after) : {};
  if (Object.keys(notes).length === 0) return;
  const question = {
    title: "This affects a schedule",
    notes: Object.values(notes),
    decisions: [],
    confirmLabel: "Continue",
  };
  requireConfirmation(Object.keys(notes), question, dialog?.answer);
}
