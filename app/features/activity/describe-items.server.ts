// A job's items in words.
import { parseJson } from "~/model/base/json";
import { summarizeCell } from "~/model/content/values/tables";
import type { Labels } from "~/store/items.server";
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
