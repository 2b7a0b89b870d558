// A product's rating: the average of its published reviews and their count, in Shopify's two standard metafields.
import { countOf } from "~/model/base/count-of";
import { isObject, parseJson } from "~/model/base/json";
import type { Metafield, Metafields } from "~/model/base/metafield";

export interface Rating {
  average: number | null;
  count: number | null;
}

const AVERAGE = "reviews.rating";
const COUNT = "reviews.rating_count";
/** Shopify doesn't say who wrote a metafield, so the app keeps a copy of what it wrote, in the same call. */
export const WRITTEN = "global_fields_reviews.rating";

export const RATING_KEYS = [AVERAGE, COUNT, WRITTEN];
export const RATING_LABELS = { [AVERAGE]: "Stars", [COUNT]: "Count of reviews" };

/** The number in the stored text of a value of Shopify's type `rating`. */
export function starsIn(text: string): number {
  const stored = parseJson(text);
  return Number(isObject(stored) ? stored.value : text);
}

export function ratingIn(metafields: Metafields): Rating {
  const [average, count] = [AVERAGE, COUNT].map((key) => metafields.get(key)?.value);
  return { average: average ? starsIn(average) : null, count: count ? Number(count) : null };
}

/** Whether a product shows a rating that isn't the app's. Some apps give every product a count of 0, which says nothing. */
export function isAnothers(metafields: Metafields): boolean {
  const { average, count } = ratingIn(metafields);
  const stored = parseJson(metafields.get(WRITTEN)?.value ?? "");
  const written = isObject(stored) ? stored : {};
  return (
    (average !== null && average !== written.average) || (count !== null && count !== 0 && count !== written.count)
  );
}

export function isSameRating(a: Rating, b: Rating): boolean {
  return a.average === b.average && a.count === b.count;
}

export const NO_RATING: Rating = { average: null, count: null };

export function ratingOf(sum: number, count: number): Rating {
  return { average: Math.round((sum / count) * 100) / 100, count };
}

/** By key, what a product needs in order to show `rating` as the app's. Null deletes. */
export function writesFor(
  metafields: Metafields,
  rating: Rating,
): [string, Pick<Metafield, "type" | "value"> | null][] {
  const { average, count } = rating;
  if (average === null)
    return metafields.has(WRITTEN) ? RATING_KEYS.flatMap((key) => (metafields.has(key) ? [[key, null]] : [])) : [];
  if (metafields.has(WRITTEN) && isSameRating(ratingIn(metafields), rating)) return [];
  return [
    [
      AVERAGE,
      { type: "rating", value: JSON.stringify({ scale_min: "1.0", scale_max: "5.0", value: String(average) }) },
    ],
    [COUNT, { type: "number_integer", value: String(count) }],
    [WRITTEN, { type: "json", value: JSON.stringify(rating) }],
  ];
}

export function describeRating({ average, count }: Rating): string {
  const parts = [average !== null && `${average} stars`, count !== null && countOf(count, "review")];
  return parts.filter(Boolean).join(", ");
}
