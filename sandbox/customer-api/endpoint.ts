import { createHmac } from "node:crypto";
import { z } from "zod";
import { requestSchema } from "../admin-api/graphql-endpoint.ts";
import { API_VERSION, CLIENT_SECRET } from "../app-config.ts";
import type { ShopHandler } from "../platform.ts";
import { addResource, resourcesOf, type Resource } from "../shops/shop.ts";

export const CUSTOMER_API_PATH = `/customer/api/${API_VERSION}/graphql`;

/** Ids are unique across shops, so a token fits one customer of one shop. */
export function tokenFor({ id }: Resource): string {
  return `shcat_${createHmac("sha256", CLIENT_SECRET).update(id).digest("hex")}`;
}

/** Stands for a customer's signing in, which makes the account if there is none. The token is that of the app's extension. */
export const signIn: ShopHandler = ({ platform, shop, request, response }) => {
  const { name } = z.object({ name: z.string().min(1) }).parse(request.body);
  const customer =
    resourcesOf(shop, "Customer").find(({ displayName }) => displayName === name) ??
    addResource(shop, "Customer", { displayName: name });
  platform.shops.saveSoon(shop);
  return response.json({ id: customer.id, token: tokenFor(customer) });
};

export const customerEndpoint: ShopHandler = async ({ platform, shop, request, response }) => {
  const customer = resourcesOf(shop, "Customer").find((other) => tokenFor(other) === request.get("Authorization"));
  if (!customer || !shop.installation) return response.status(401).json({ errors: [{ message: "Invalid token" }] });
  const { scopes } = shop.installation;
  const body = requestSchema.safeParse(request.body);
  if (!body.success) return response.status(400).json({ errors: { query: "Required parameter missing or invalid" } });
  // Most runs never need this schema, so the first request loads it.
  const { answer } = await import("./execute.ts");
  const result = answer(body.data, { platform, shop, customer, scopes });
  platform.shops.saveSoon(shop);
  return response.set("X-Shopify-API-Version", API_VERSION).json(result);
};
