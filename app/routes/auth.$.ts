import { redirect, type LoaderFunctionArgs } from "@remix-run/node";
import { shopify } from "~/platform/shopify/client/shopify.server";

export async function loader({ request, params }: LoaderFunctionArgs): Promise<Response> {
  // The library sends requests that name no shop here. Installs start in Shopify, so there is no form to log in with.
  if (params["*"] === "login") return redirect("/");
  await shopify.authenticate.admin(request);
  return redirect(`/app${new URL(request.url).search}`);
}
