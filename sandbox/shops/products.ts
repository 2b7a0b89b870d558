import { freeHandle } from "./handles.ts";
import { addResource, type Product, type ShopData } from "./shop.ts";

export type ProductDetails = Partial<Omit<Product, "kind" | "id" | "metafields">> & {
  title: string;
  variants?: string[];
};

export function addProduct(shop: ShopData, { variants = ["Default Title"], ...details }: ProductDetails): Product {
  const product = addResource(shop, "Product", {
    description: "",
    status: "ACTIVE",
    onOnlineStore: true,
    productType: "",
    vendor: shop.title,
    tags: [],
    price: "0.00",
    picture: null,
    variantIds: [],
    ...details,
    handle: details.handle ?? freeHandle(shop, "Product", details.title),
  });
  product.variantIds = variants.map(
    (title) => addResource(shop, "ProductVariant", { productId: product.id, title }).id,
  );
  return product;
}
