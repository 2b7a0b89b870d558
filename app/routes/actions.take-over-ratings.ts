import { takeOverRatings, takeOverShape } from "~/features/transfer/reviews/take-over-ratings.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(takeOverShape, takeOverRatings);
