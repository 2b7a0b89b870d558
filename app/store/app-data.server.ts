// App-data metafields hold only what is derived, and no one else can write them. So they need no review and no event.
export { deleteAppData, listAppData, writeAppData } from "~/platform/shopify/writes/app-data.server";
