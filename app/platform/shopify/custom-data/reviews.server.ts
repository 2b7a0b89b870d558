import { starsIn } from "~/model/content/reviews/ratings";
import { REVIEW } from "~/model/content/reviews/review-type";
import type { Admin } from "../client/gateway.server";
import { readEach } from "../queries/read-each.server";
import { BY_HANDLE } from "./metaobjects.server";

/** What a review adds to a product's rating. */
export interface CountedReview {
  handle: string;
  entryId: string;
  productId: string;
  stars: number;
}

export interface ReviewLine {
  id: string;
  handle: string;
  capabilities: { publishable: { status: string } | null };
  rating: { value: string | null } | null;
  product: { value: string | null } | null;
}

const SELECTION = `id handle capabilities { publishable { status } }
  rating: field(key: "rating") { value } product: field(key: "product") { value }`;

export const ALL_REVIEWS_QUERY = `{ metaobjects(type: "${REVIEW.type}") { edges { node { ${SELECTION} } } } }`;

/** Leaves out drafts, and reviews of no product. */
export function countedAmong(lines: ReviewLine[]): CountedReview[] {
  return lines.flatMap(({ id, handle, capabilities, rating, product }) =>
    capabilities.publishable?.status === "ACTIVE" && rating?.value && product?.value
      ? { handle, entryId: id, productId: product.value, stars: starsIn(rating.value) }
      : [],
  );
}

export async function findCountedReviews(admin: Admin, handles: string[]): Promise<CountedReview[]> {
  const names = handles.map((handle) => ({ type: REVIEW.type, handle }));
  return countedAmong(await readEach<ReviewLine>(admin, { ...BY_HANDLE, selection: SELECTION, fragments: "" }, names));
}
