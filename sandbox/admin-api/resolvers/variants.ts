import { findResource, numericId, type Product, type ProductVariant } from "../../shops/shop.ts";
import { paginate, type PageArgs } from "../connection.ts";
import type { Resolvers } from "../context.ts";
import { byTitle, listOf, oneOf } from "../listing.ts";

interface VariantInput {
  id?: string;
  inventoryItem?: { sku?: string };
}

const refusal = (code: string, message: string, field: string[]): object => ({
  userErrors: [{ code, message, field }],
});

export const variantResolvers: Resolvers = {
  QueryRoot: {
    productVariant: oneOf("ProductVariant"),
    productVariants: listOf("ProductVariant", {
      sorts: byTitle,
      filters: (shop) => ({
        default: ({ title, productId }) => [title, findResource(shop, "Product", productId)?.title ?? ""],
        product_id: ({ productId }) => [String(numericId(productId))],
      }),
    }),
  },
  Mutation: {
    // Of all that a variant has, only its SKU can be changed here.
    productVariantsBulkUpdate: (_root, args: { productId: string; variants: VariantInput[] }, { shop, changes }) => {
      const product = findResource(shop, "Product", args.productId);
      if (!product) return refusal("PRODUCT_DOES_NOT_EXIST", "Product does not exist", ["productId"]);
      const stranger = args.variants.findIndex(({ id = "" }) => !product.variantIds.includes(id));
      if (stranger >= 0)
        return refusal("PRODUCT_VARIANT_DOES_NOT_EXIST", "Product variant does not exist", [
          "variants",
          String(stranger),
          "id",
        ]);
      const productVariants = args.variants.map(({ id = "", inventoryItem }) =>
        Object.assign(
          findResource(shop, "ProductVariant", id) ?? {},
          inventoryItem?.sku !== undefined && { sku: inventoryItem.sku },
        ),
      );
      changes.set(product, "update");
      return { product, productVariants, userErrors: [] };
    },
  },
  ProductVariant: {
    sku: ({ sku }: ProductVariant) => sku || null,
    product: ({ productId }: ProductVariant, _args, { shop }) => findResource(shop, "Product", productId),
    displayName: ({ productId, title }: ProductVariant, _args, { shop }) =>
      `${findResource(shop, "Product", productId)?.title ?? ""} - ${title}`,
  },
  Product: {
    variants: (product: Product, args: PageArgs, { shop, isBulk }) => {
      const variants = product.variantIds.flatMap((id) => findResource(shop, "ProductVariant", id) ?? []);
      return paginate(variants, args, ({ id }) => ["", numericId(id)], isBulk);
    },
  },
};
