import type { Resolvers } from "../context.ts";
import { bulkResolvers } from "./bulk-operations.ts";
import { collectionSourceResolvers } from "./collection-sources.ts";
import { collectionWriteResolvers } from "./collection-writes.ts";
import { collectionResolvers } from "./collections.ts";
import { customerResolvers } from "./customers.ts";
import { definitionDeleteResolvers } from "./definitions/delete.ts";
import { definitionPinResolvers } from "./definitions/pin.ts";
import { definitionReadResolvers } from "./definitions/reads.ts";
import { standardDefinitionResolvers } from "./definitions/standard.ts";
import { definitionCreateResolvers } from "./definitions/create.ts";
import { definitionUpdateResolvers } from "./definitions/update.ts";
import { fileResolvers } from "./files.ts";
import { flowResolvers } from "./flow.ts";
import { metafieldReadResolvers } from "./metafield-reads.ts";
import { metafieldWriteResolvers } from "./metafield-writes.ts";
import { metaobjectDefinitionResolvers } from "./metaobjects/definition-writes.ts";
import { metaobjectDeleteResolvers } from "./metaobjects/entry-deletes.ts";
import { metaobjectWriteResolvers } from "./metaobjects/entry-writes.ts";
import { metaobjectResolvers } from "./metaobjects/reads.ts";
import { onlineStoreResolvers } from "./online-store.ts";
import { productResolvers } from "./products.ts";
import { shopResolvers } from "./shop.ts";
import { tagResolvers } from "./tags.ts";
import { themeResolvers } from "./themes.ts";
import { translationResolvers } from "./translations.ts";
import { variantResolvers } from "./variants.ts";
import { webhookSubscriptionResolvers } from "./webhook-subscriptions.ts";

const parts = [
  shopResolvers,
  bulkResolvers,
  productResolvers,
  tagResolvers,
  variantResolvers,
  collectionResolvers,
  collectionSourceResolvers,
  collectionWriteResolvers,
  onlineStoreResolvers,
  themeResolvers,
  customerResolvers,
  fileResolvers,
  metaobjectResolvers,
  metaobjectDefinitionResolvers,
  metaobjectWriteResolvers,
  metaobjectDeleteResolvers,
  metafieldReadResolvers,
  metafieldWriteResolvers,
  definitionReadResolvers,
  definitionCreateResolvers,
  definitionUpdateResolvers,
  definitionPinResolvers,
  definitionDeleteResolvers,
  standardDefinitionResolvers,
  translationResolvers,
  flowResolvers,
  webhookSubscriptionResolvers,
];

export const resolvers: Resolvers = {};
for (const [type, fields] of parts.flatMap((part) => Object.entries(part))) {
  resolvers[type] = { ...resolvers[type], ...fields };
}
