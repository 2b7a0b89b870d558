// A job's items in words.
import { titledLines } from "~/features/resource-fields/survey.server";
import type { Conversion } from "~/model/base/interruptions";
import { own, parseJson } from "~/model/base/json";
import { summarizeCell } from "~/model/content/values/tables";
import { shorten } from "~/model/base/differences";
import { splitKey } from "~/model/base/metafield";
import { isInternalKey } from "~/model/content/resource-fields/owner-state";
import {
  blankField,
  ITEM_KEYS_NAMESPACE,
  LAYERS_NAMESPACE,
  partsOf,
  TRANSLATIONS_NAMESPACE,
} from "~/model/content/definitions/schema";
import { referenceLabel } from "~/model/content/references/references";
import { labelsByReference } from "~/model/content/references/targets";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import type { ShopState } from "~/model/content/shop/shop-state";
import { RATING_LABELS, starsIn, WRITTEN } from "~/model/content/reviews/ratings";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { describeList } from "~/projections/history/record.server";
import { entryContentOf } from "~/store/entry-writer.server";
import type { Item, Labels, PlannedItem } from "~/store/items.server";

const INTERNAL_LABELS: Record<string, string> = {
  [TRANSLATIONS_NAMESPACE]: "Translations",
  [LAYERS_NAMESPACE]: "Everyday values that a live schedule covers",
};

export function itemLabel(state: ShopState, key: string, scope?: string): string {
  if (isInternalKey(key)) return INTERNAL_LABELS[splitKey(key).namespace] ?? key;
  const part = recordedFields(state, scope)
    .flatMap(partsOf)
    .find(({ name, formerNames = [] }) => [name, ...formerNames].includes(key));
  return part?.label ?? own(RATING_LABELS, key) ?? referenceLabel(state.schema, key, scope);
}

export function describeSide(side: Item["after"], labels: Labels | undefined): string {
  if (side?.type === "rich_text_field")
    return shorten(summarizeCell({ ...blankField(), type: "rich_text" }, parseJson(side.value) ?? side.value));
  if (side?.type === "rating") return String(starsIn(side.value));
  if (side?.type !== "metaobject") return describeList(side?.value, labels);
  return shorten(
    Object.entries(entryContentOf(side)?.fields ?? {})
      .map(([key, value]) => `${key}: ${value ?? ""}`)
      .join(", "),
  );
}

/** What some owners' reference fields hold now, and are about to. */
export async function listLines(admin: Admin, state: ShopState, items: PlannedItem[]): Promise<Conversion[]> {
  if (items.length === 0) return [];
  const labels = labelsByReference(state);
  return titledLines(
    admin,
    items.map(({ ownerId, key, before, after }) => ({
      ownerId,
      label: itemLabel(state, key),
      before: describeSide(before, labels),
      after: describeSide(after, labels),
    })),
  );
}

/** The app's own records hold each cell as `value`, at some depth. */
function textsIn(json: unknown): string[] {
  if (typeof json !== "object" || json === null) return [];
  return Object.entries(json).flatMap(([key, part]) =>
    key === "value" && typeof part === "string" ? part : textsIn(part),
  );
}

/** Both sides of an item. Of its translations, and of the app's own records, it gives the texts that differ. */
export function describeSides(
  { key, before, after }: Item,
  labelsBefore: Labels | undefined,
  labelsAfter: Labels | undefined,
): { before: string; after: string } {
  const [old = [], next = []] = [before, after].map((side) =>
    isInternalKey(key)
      ? textsIn(parseJson(side?.value ?? ""))
      : (side?.translations ?? []).map(({ locale, value }) => `${locale}: ${value}`),
  );
  const only = (some: string[], other: string[]): string =>
    shorten(some.filter((text) => !other.includes(text)).join(", "));
  const sideOf = (side: Item["after"], labels: Labels | undefined, differing: string): string =>
    [isInternalKey(key) ? "" : describeSide(side, labels), differing].filter(Boolean).join(" · ");
  return { before: sideOf(before, labelsBefore, only(old, next)), after: sideOf(after, labelsAfter, only(next, old)) };
}

/** Row keys, the copy of a rating, and a schedule's making way for an edit or coming back, only go along with the values' own items. */
export function isWorthShowing(item: Item): boolean {
  const { namespace } = splitKey(item.key);
  if (namespace === LAYERS_NAMESPACE) return Object.values(describeSides(item, undefined, undefined)).every(Boolean);
  return namespace !== ITEM_KEYS_NAMESPACE && item.key !== WRITTEN;
}
