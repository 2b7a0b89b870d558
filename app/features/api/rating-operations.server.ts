import { z } from "zod";
import { loadRatingsStatus } from "~/features/ratings/status.server";
import { takeOverRatings } from "~/features/transfer/reviews/take-over-ratings.server";
import { accepted } from "~/platform/http/api-responses.server";
import { defineOperation } from "./operation";
import { startedShape } from "./shapes";

const statusShape = z.object({
  isOn: z.boolean().describe("Whether the app keeps the ratings, as it does from the first import of reviews"),
  isBehind: z.boolean().describe("Whether a change of the reviews has yet to reach the ratings"),
  reviews: z.int().describe("The published ones"),
  products: z.int().describe("Those with a published review"),
  held: z.int().describe("How many of them show another rating, which the app leaves until it may take it over"),
  error: z.string().nullable().describe("Why the last update failed. It is tried again within an hour."),
});

export const RATING_OPERATIONS = [
  defineOperation({
    id: "getRatings",
    method: "GET",
    path: "/ratings",
    summary: "How far the products' ratings have followed their reviews",
    input: z.object({}),
    answers: { 200: ["Their state", statusShape] },
    run: loadRatingsStatus,
  }),
  defineOperation({
    id: "takeOverRatings",
    method: "POST",
    path: "/ratings/take-over",
    summary: "Replace the ratings that others wrote on products with published reviews",
    input: z.object({}),
    answers: { 202: ["The job", startedShape] },
    writes: () => true,
    run: async (admin) => accepted(await takeOverRatings(admin)),
  }),
];
