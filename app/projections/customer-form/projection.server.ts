import { accessOf } from "~/model/content/resource-fields/open-fields";
import type { ChangeEvent } from "~/store/events.server";
import { writeCustomerForm } from "./write-form.server";

export async function projectCustomerForm(event: ChangeEvent): Promise<void> {
  if (event.kind !== "fields" || !event.changes.some(({ from, to }) => accessOf(from) ?? accessOf(to))) return;
  try {
    await writeCustomerForm(event.shop);
  } catch (error) {
    if (event.dialog)
      event.dialog.warning = "Shopify hasn't let the app update the profile page yet. It tries again within an hour.";
    throw error;
  }
}
