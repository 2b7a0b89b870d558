import { REVIEW } from "~/model/content/reviews/review-type";
import type { ChangeEvent } from "~/store/events.server";
import { noteDue, noteProducts } from "./due.server";

export async function projectRatings({ shop, kind, changes }: ChangeEvent): Promise<void> {
  if (kind !== "entries" && kind !== "unknown") return;
  const prefix = kind === "entries" ? `${REVIEW.type}/` : "gid://shopify/Product/";
  const ids = changes.map(({ owner }) => owner.id).filter((id) => id.startsWith(prefix));
  if (ids.length === 0) return;
  if (kind === "unknown") return noteProducts(shop, ids);
  await noteDue(
    shop,
    ids.map((id) => id.slice(prefix.length)),
  );
}
