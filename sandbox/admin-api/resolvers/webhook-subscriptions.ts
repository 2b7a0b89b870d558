import { APP_ID } from "../../app-config.ts";
import { originOf } from "../../platform.ts";
import { definitionOfType } from "../../shops/metaobjects.ts";
import { gid, nextId, numericId, type Subscription } from "../../shops/shop.ts";
import { requireAny } from "../access.ts";
import { PAGE_ARGS, paginate, type PageArgs } from "../connection.ts";
import { notImplemented, requireImplemented, type Context, type Resolvers } from "../context.ts";

interface Input {
  uri?: string | null;
  filter?: string | null;
}

/** Those of the app's configuration aren't among them. */
function subscriptionsOf({ shop, caller }: Context): Subscription[] {
  if (caller.appId !== APP_ID || !shop.installation) throw notImplemented("another app's webhooks");
  return (shop.installation.subscriptions ??= []);
}

function checkInput(topic: string, { uri, filter }: Input, context: Context): [input: string, message: string] | null {
  const isTunnel = uri?.startsWith(`${originOf(context.platform, "app")}/`);
  if (!uri || !URL.canParse(uri) || !(isTunnel || uri.startsWith("https://"))) return ["uri", "Address is invalid"];
  if (!definitionOfType(context.shop, /^type:([\w-]+)$/.exec(filter ?? "")?.[1] ?? ""))
    return ["filter", "The specified filter is invalid, please ensure you specify the field(s) you wish to filter on."];
  const isTaken = subscriptionsOf(context).some((other) => other.topic === topic && other.uri === uri);
  return isTaken ? ["uri", "Address for this topic has already been taken"] : null;
}

export const webhookSubscriptionResolvers: Resolvers = {
  QueryRoot: {
    webhookSubscriptions(_root, args: PageArgs & { topics?: string[] | null; sortKey: string }, context) {
      const { sortKey, ...others } = args;
      requireImplemented(sortKey === "CREATED_AT" ? others : args, [...PAGE_ARGS, "topics"], "webhookSubscriptions");
      const found = subscriptionsOf(context).filter(({ topic }) => args.topics?.includes(topic) ?? true);
      return paginate(found, args, ({ id }) => ["", numericId(id)]);
    },
  },
  Mutation: {
    webhookSubscriptionCreate(_root, args: { topic: string; webhookSubscription: Input }, context) {
      const { topic, webhookSubscription: input } = args;
      if (!topic.startsWith("METAOBJECTS_")) throw notImplemented(`subscribing to ${topic} through the API`);
      requireImplemented(input, ["uri", "filter", "format"], "a webhook subscription");
      requireAny(context.caller, ["read_metaobjects"], "webhookSubscriptionCreate");
      const [at, message] = checkInput(topic, input, context) ?? [];
      if (at) return { webhookSubscription: null, userErrors: [{ field: ["webhookSubscription", at], message }] };
      const id = gid("WebhookSubscription", nextId(context.shop));
      const webhookSubscription = { id, topic, uri: input.uri ?? "", filter: input.filter ?? "" };
      subscriptionsOf(context).push(webhookSubscription);
      return { webhookSubscription, userErrors: [] };
    },
    webhookSubscriptionDelete(_root, { id }: { id: string }, context) {
      const subscriptions = subscriptionsOf(context);
      const index = subscriptions.findIndex((subscription) => subscription.id === id);
      if (index >= 0) subscriptions.splice(index, 1);
      const userErrors = index < 0 ? [{ field: ["id"], message: "Webhook subscription does not exist" }] : [];
      return { deletedWebhookSubscriptionId: index < 0 ? null : id, userErrors };
    },
  },
};
