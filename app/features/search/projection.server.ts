import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import type { ChangeEvent } from "~/store/events.server";
import { noteDue } from "./index-store.server";

/** It only notes who has changed. The next search reads them, so a save never waits for the index. */
export async function projectSearch(event: ChangeEvent): Promise<void> {
  if (event.kind !== "values" && event.kind !== "unknown") return;
  const ids = event.changes.map(({ owner }) => owner.id);
  await noteDue(
    event.shop,
    ids.filter((id) => !scopeOfId(id).isCustomerData),
  );
}
