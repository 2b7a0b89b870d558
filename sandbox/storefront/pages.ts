import type { ShopHandler } from "../platform.ts";
import { findProductByHandle } from "../shops/products.ts";
import { isOnStorefront } from "../shops/shop.ts";
import { renderPage } from "./render.ts";

export const homePage: ShopHandler = async ({ platform, shop, response }) =>
  response.send(await renderPage("index", { platform, shop }));

export const productPage: ShopHandler = async ({ platform, shop, request, response }) => {
  const product = findProductByHandle(shop, request.params.handle ?? "");
  if (!product || !isOnStorefront(product))
    return response.status(404).send(await renderPage("404", { platform, shop }));
  return response.send(await renderPage("product", { platform, shop, product }));
};
