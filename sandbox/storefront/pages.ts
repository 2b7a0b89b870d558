import type { ShopHandler } from "../platform.ts";
import { findByHandle } from "../shops/handles.ts";
import { isOnStorefront } from "../shops/shop.ts";
import { behindPassword } from "./password.ts";
import { renderPage } from "./render.ts";

export const PAGE_PATHS = ["/", "/products/:product", "/collections/:collection"].map(
  (path) => `/:locale(fr|de)?${path}`,
);

const showPage: ShopHandler = async ({ platform, shop, request, response }) => {
  const { locale, product, collection } = request.params;
  const page = { platform, shop, locale, isInEditor: "design_mode" in request.query };
  const handle = product ?? collection;
  if (handle === undefined) return response.send(await renderPage("index", page));
  const resource = findByHandle(shop, product ? "Product" : "Collection", handle);
  if (!resource || !isOnStorefront(resource)) return response.status(404).send(await renderPage("404", page));
  const template = resource.kind.toLowerCase();
  return response.send(await renderPage(template, { ...page, resources: { [template]: resource } }));
};

/** The theme editor's preview needs no password. What its scripts then request does. */
export const storefrontPage: ShopHandler = (call) =>
  ("design_mode" in call.request.query ? showPage : behindPassword(showPage))(call);
