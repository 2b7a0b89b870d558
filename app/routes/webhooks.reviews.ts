import { handleReviewWebhook } from "~/features/ratings/review-webhook.server";
import { webhookAction } from "~/platform/http/verify-webhook.server";

export const action = webhookAction(handleReviewWebhook);
