import { fileStatus } from "./files.ts";
import { isOnStorefront, type Resource, type ShopData } from "./shop.ts";

/** Whether Liquid gives this resource to a shopper's page. */
export function isVisible(shop: ShopData, resource: Resource): boolean {
  switch (resource.kind) {
    case "Product":
    case "Collection":
      return isOnStorefront(resource);
    case "ProductVariant": {
      const product = shop.resources.get(resource.productId);
      return product !== undefined && isVisible(shop, product);
    }
    case "Page":
    case "Article":
      return resource.isPublished;
    case "Metaobject":
      return resource.status === "ACTIVE";
    case "MediaImage":
    case "GenericFile":
      return fileStatus(resource) === "READY";
    default:
      return true;
  }
}
