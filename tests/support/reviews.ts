import { setTimeout as sleep } from "node:timers/promises";
import type { TestShop } from "./test-shop";

export const REVIEW_SCOPE = "write_product_reviews";

export const stars = (value: number) => JSON.stringify({ scale_min: "1.0", scale_max: "5.0", value: String(value) });

/** Gives their status once they have followed every change that the app has heard of. */
export async function ratingsAtRest(shop: TestShop) {
  for (let waitMs = 50; ; waitMs = Math.min(waitMs * 1.5, 1000)) {
    const status = await shop.api("ratings");
    if (!status.isBehind || status.error) return status;
    await sleep(waitMs);
  }
}

/** As “4.5 of 2”, or the empty text. */
export async function ratingOf(shop: TestShop, product = "green-tea") {
  const { "reviews.rating": rating, "reviews.rating_count": count } = await shop.metafields(product);
  return [rating && Number(JSON.parse(rating.value).value), count?.value].filter(Boolean).join(" of ");
}

export async function rateAsAnotherApp(shop: TestShop, product: string, average: number, count: number) {
  const place = { ownerId: await shop.idOf(product), namespace: "reviews" };
  await shop.setMetafields([
    { ...place, key: "rating", type: "rating", value: stars(average) },
    { ...place, key: "rating_count", type: "number_integer", value: String(count) },
  ]);
}

/** Each with its handle, its status and the values that aren't empty. */
export async function reviewsIn(shop: TestShop) {
  const { metaobjects } = await shop.graphql(`{ metaobjects(type: "product_review", first: 250) {
    nodes { id handle capabilities { publishable { status } } fields { key value } } } }`);
  return metaobjects.nodes.map(({ id, handle, capabilities, fields }) => ({
    id,
    handle,
    status: capabilities.publishable.status,
    ...Object.fromEntries(fields.filter(({ value }) => value).map(({ key, value }) => [key, value])),
  }));
}

export async function reviewAsAnotherApp(
  shop: TestShop,
  handle: string,
  { product = "green-tea", rating = 5, status = "ACTIVE", renamed = handle, token = "sandbox" } = {},
) {
  const values = { product: await shop.idOf(product), rating: stars(rating), source: "email" };
  const fields = Object.entries({ ...values, submitted_at: "2026-05-01T10:00:00Z" }).map(([key, value]) => ({
    key,
    value,
  }));
  return shop.rawGraphql(
    `mutation ($handle: MetaobjectHandleInput!, $metaobject: MetaobjectUpsertInput!) {
      metaobjectUpsert(handle: $handle, metaobject: $metaobject) { metaobject { id } userErrors { message } } }`,
    {
      handle: { type: "product_review", handle },
      metaobject: { handle: renamed, fields, capabilities: { publishable: { status } } },
    },
    token,
  );
}

export async function deleteReview(shop: TestShop, handle: string) {
  const { id } = (await reviewsIn(shop)).find((review) => review.handle === handle);
  await shop.graphql("mutation ($id: ID!) { metaobjectDelete(id: $id) { deletedId } }", { id });
}
