// The mirror and the tags are derived from changes that have been reviewed and logged. So they need no review and no event.
export { mutateInBulk, mutateOnce, type MutationReply } from "~/platform/shopify/writes/bulk-mutation.server";
export { deleteDefinition, sendDefinitions } from "~/platform/shopify/writes/definitions.server";
export { DELETE_ENTRY } from "~/platform/shopify/writes/entries.server";
export { deleteMetafields, SET_METAFIELDS_QUIETLY } from "~/platform/shopify/writes/metafields.server";
export * from "~/platform/shopify/writes/mirror.server";
