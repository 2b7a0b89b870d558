// A job's items in words.
import type { Conversion } from "~/model/base/interruptions";
import { parseJson } from "~/model/base/json";
import { summarizeCell } from "~/model/content/values/tables";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { summarizeOwners } from "~/platform/shopify/owners/owner-queries.server";
import { listItems, type Labels } from "~/store/items.server";
import { shorten } from "~/model/base/differences";
import { blankField, partsOf } from "~/model/content/definitions/schema";
import { referenceLabel } from "~/model/content/references/references";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import type { ShopState } from "~/model/content/shop/shop-state";
import { describeList } from "~/projections/history/record.server";
import { entryContentOf } from "~/store/entry-writer.server";
import type { Item } from "~/store/items.server";

export function itemLabel(state: ShopState, key: string, scope?: string): string {
  const part = recordedFields(state, scope)
    .flatMap(partsOf)
    .find(({ name, formerNames = [] }) => [name, ...formerNames].includes(key));
  return part?.label ?? referenceLabel(state.schema, key, scope);
}

export function describeSide(side: Item["after"], labels: Labels | undefined): string {
  if (side?.type === "rich_text_field")
    return shorten(summarizeCell({ ...blankField(), type: "rich_text" }, parseJson(side.value) ?? side.value));
  if (side?.type !== "metaobject") return describeList(side?.value, labels);
  return shorten(
    Object.entries(entryContentOf(side)?.fields ?? {})
      .map(([key, value]) => `${key}: ${value ?? ""}`)
      .join(", "),
  );
}

const MAX_DESCRIBED = 20;

/** The first of the owners' values that a job wrote, as its Undo would change them. Row keys and the like are left out. */
export async function describeValuesBack(admin: Admin, state: ShopState, jobId: string): Promise<Conversion[]> {
  const written = await listItems({ shop: admin.shop, jobId, status: "done", isValue: true }, BATCH_SIZE);
  const items = written
    .filter(({ key, before, after }) => !key.startsWith("global_fields") && before?.value !== after?.value)
    .slice(0, MAX_DESCRIBED);
  const owners = await summarizeOwners(
    admin,
    items.map(({ ownerId }) => ownerId),
  );
  return items.map(({ key, before, after }, index) => ({
    label: `${owners[index]?.title ?? ""}: ${itemLabel(state, key, owners[index]?.scope)}`,
    before: describeSide(after, undefined),
    after: describeSide(before, undefined),
  }));
}
