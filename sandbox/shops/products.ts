import { gid, nextId, resourcesOf, type Product, type ShopData } from "./shop.ts";

export type ProductDetails = Partial<Omit<Product, "kind" | "id" | "metafields">> & { title: string };

export function findProductByHandle(shop: ShopData, handle: string): Product | undefined {
  return resourcesOf(shop, "Product").find((product) => product.handle === handle);
}

export function freeHandle(shop: ShopData, wish: string): string {
  const base =
    wish
      .toLowerCase()
      .match(/[\p{L}\p{N}_]+/gu)
      ?.join("-") ?? "product";
  let handle = base;
  for (let suffix = 1; findProductByHandle(shop, handle); suffix += 1) handle = `${base}-${suffix}`;
  return handle;
}

export function addProduct(shop: ShopData, details: ProductDetails): Product {
  const product: Product = {
    kind: "Product",
    id: gid("Product", nextId(shop)),
    metafields: [],
    description: "",
    status: "ACTIVE",
    onOnlineStore: true,
    productType: "",
    vendor: shop.title,
    tags: [],
    price: "0.00",
    picture: null,
    ...details,
    handle: details.handle ?? freeHandle(shop, details.title),
  };
  shop.resources.set(product.id, product);
  return product;
}
