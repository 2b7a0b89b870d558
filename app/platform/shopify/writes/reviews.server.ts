import { REVIEW } from "~/model/content/reviews/review-type";
import { config } from "~/platform/runtime/config.server";
import { ShopifyRefused } from "../client/errors";
import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";

const ENABLE = graphql(`
  mutation EnableStandardType($type: String!) {
    written: standardMetaobjectDefinitionEnable(type: $type) {
      userErrors {
        message
      }
    }
  }
`);

const SUBSCRIPTIONS = graphql(`
  query EntrySubscriptions($topics: [WebhookSubscriptionTopic!]) {
    webhookSubscriptions(first: 50, topics: $topics) {
      nodes {
        id
        topic
        uri
        filter
      }
    }
  }
`);

const SUBSCRIBE = graphql(`
  mutation Subscribe($topic: WebhookSubscriptionTopic!, $input: WebhookSubscriptionInput!) {
    written: webhookSubscriptionCreate(topic: $topic, webhookSubscription: $input) {
      userErrors {
        message
      }
    }
  }
`);

const UNSUBSCRIBE = graphql(`
  mutation Unsubscribe($id: ID!) {
    webhookSubscriptionDelete(id: $id) {
      deletedWebhookSubscriptionId
    }
  }
`);

const TOPICS = ["METAOBJECTS_CREATE", "METAOBJECTS_UPDATE", "METAOBJECTS_DELETE"] as const;
const FILTER = `type:${REVIEW.type}`;

export async function enableReviews(admin: Admin): Promise<void> {
  const [error] = (await admin.request(ENABLE, { type: REVIEW.type })).written?.userErrors ?? [];
  if (error) throw new ShopifyRefused(`Shopify didn't switch on product reviews. ${error.message}`);
}

export async function reviewSubscriptions(admin: Admin): Promise<{ id: string; topic: string; uri: string }[]> {
  const { webhookSubscriptions } = await admin.request(SUBSCRIPTIONS, { topics: [...TOPICS] });
  return webhookSubscriptions.nodes.filter(({ filter }) => filter === FILTER);
}

/**
 * These can't be in the app's configuration, since the filter needs a definition that most shops don't have.
 * Shopify drops a subscription that keeps failing, and doesn't follow the app to a new address, so this is repeated.
 */
export async function subscribeToReviews(admin: Admin): Promise<void> {
  const uri = new URL("/webhooks/reviews", config.SHOPIFY_APP_URL).href;
  const present = await reviewSubscriptions(admin);
  for (const topic of TOPICS) {
    if (present.some((other) => other.topic === topic && other.uri === uri)) continue;
    const [error] =
      (await admin.request(SUBSCRIBE, { topic, input: { uri, filter: FILTER } })).written?.userErrors ?? [];
    // A call whose reply was lost is sent again, and then finds its own subscription.
    if (error && !error.message.includes("already been taken"))
      throw new ShopifyRefused(`Shopify won't tell the app of new reviews. ${error.message}`);
  }
  for (const { id } of present.filter((other) => other.uri !== uri)) await admin.request(UNSUBSCRIBE, { id });
}
