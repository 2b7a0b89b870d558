import { addResource, type Resource, type ResourceOf, type ShopData } from "./shop.ts";

/** The owner of an app's app-data metafields. */
export function appInstallation(shop: ShopData, appId: number): ResourceOf<"AppInstallation"> {
  const found = shop.resources.get(shop.appInstallationIds?.[appId] ?? "");
  if (found?.kind === "AppInstallation") return found;
  const added = addResource(shop, "AppInstallation", { appId });
  shop.appInstallationIds = { ...shop.appInstallationIds, [appId]: added.id };
  return added;
}

/** No app can see or write another's installation. */
export function findFor(appId: number, shop: ShopData, id: string): Resource | undefined {
  const resource = shop.resources.get(id);
  return resource?.kind === "AppInstallation" && resource.appId !== appId ? undefined : resource;
}
