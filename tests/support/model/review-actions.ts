import { expect, vi } from "vitest";
import { deleteReview, rateAsAnotherApp, ratingOf, ratingsAtRest, reviewAsAnotherApp, reviewsIn } from "../reviews";
import type { TestShop } from "../test-shop";
import { imported } from "../transfer";
import { starting } from "./actions";
import { PRODUCTS } from "./view";

// Reviews and ratings, in the form of `ACTIONS`. Only the real driver takes these.

/** A count that no product's reviews reach, so that another app's rating can be told from a true one. */
const OTHERS = { average: 4.2, count: 900, shown: "4.2 of 900" };

/** The places of the reviews and the ratings, once each rating is true or another app's. */
export function reviewPlaces(shop: TestShop) {
  return vi.waitFor(
    async () => {
      const { held } = await ratingsAtRest(shop);
      const reviews = await reviewsIn(shop);
      const places = {};
      let waiting = 0;
      for (const product of PRODUCTS) {
        const id = await shop.idOf(product);
        const own = reviews.filter((review) => review.product === id);
        const valueOf = ({ rating }) => Number(JSON.parse(rating).value);
        for (const review of own) places[`review ${review.handle}`] = `${product} ${valueOf(review)} ${review.status}`;
        const values = own.filter(({ status }) => status === "ACTIVE").map(valueOf);
        const average = Number((values.reduce((sum, value) => sum + value, 0) / values.length).toFixed(2));
        const shown = await ratingOf(shop, product);
        expect(
          [OTHERS.shown, values.length > 0 ? `${average} of ${values.length}` : ""],
          "Readers: a rating",
        ).toContain(shown);
        if (shown === OTHERS.shown && values.length > 0) waiting += 1;
        if (shown) places[`rating ${product}`] = shown;
      }
      expect(held, "Report: the ratings that wait to be taken over").toBe(waiting);
      return places;
    },
    { timeout: 30_000, interval: 150 },
  );
}

/** A new review, or a change to one. Another app's rating is never among what it may change. */
function drawReview({ view, random }) {
  const [handle, product] = [`r${random.below(4)}`, random.among(PRODUCTS)];
  const [rating, status] = [1 + random.below(5), random.among(["ACTIVE", "ACTIVE", "DRAFT"])];
  const rated = [product, view.get(`review ${handle}`)?.split(" ")[0]].map((own) => `rating ${own}`);
  const names = (place) => place === `review ${handle}` || (rated.includes(place) && view.get(place) !== OTHERS.shown);
  return {
    handle,
    review: { product, rating, status },
    names,
    shows: { [`review ${handle}`]: `${product} ${rating} ${status}` },
  };
}

export const REVIEW_ACTIONS = {
  importReview(drawn) {
    const { handle, review, ...laws } = drawReview(drawn);
    const sheet = `Handle,Product handle,Rating,Status,Date\n${handle},${Object.values(review).join()},2026-05-01`;
    const run = async (driver) => {
      await driver.allowReviews();
      await imported(driver.shop, "reviews", sheet);
    };
    return { ...laws, run, repeats: true };
  },

  anotherAppReviews(drawn) {
    const { handle, review, names, shows } = drawReview(drawn);
    if (![...drawn.view.keys()].some(starting("review"))) return undefined;
    return drawn.view.has(`review ${handle}`) && drawn.random.below(2) === 0
      ? { run: ({ shop }) => deleteReview(shop, handle), names, isOutside: true }
      : { run: ({ shop }) => reviewAsAnotherApp(shop, handle, review), names, shows, isOutside: true };
  },

  anotherAppRates({ view, random }) {
    const product = random.among(PRODUCTS.filter((own) => view.has(`rating ${own}`)));
    return (
      product && {
        run: ({ shop }) => rateAsAnotherApp(shop, product, OTHERS.average, OTHERS.count),
        names: starting(`rating ${product}`),
        shows: { [`rating ${product}`]: OTHERS.shown },
        isOutside: true,
      }
    );
  },

  takeOverRatings({ view }) {
    const others = [...view.keys()].filter((place) => view.get(place) === OTHERS.shown);
    return (
      others.length > 0 && {
        run: (driver) => driver.takeOverRatings(),
        names: (place) => others.includes(place),
        repeats: true,
      }
    );
  },
};
