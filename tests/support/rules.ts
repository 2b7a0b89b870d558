import { VEGAN } from "./merchant";
import type { TestShop } from "./test-shop";

export const VEGAN_RULE = {
  label: "Vegan badge",
  field: "custom.features",
  conditions: [{ by: "tag", is: "vegan" }],
  entries: [VEGAN],
};

export function sendRule(shop: TestShop, name: string, details = {}, headers: object = { "If-Match": "*" }) {
  return shop.request(`rules/${name}`, { method: "PUT", headers, body: JSON.stringify({ ...VEGAN_RULE, ...details }) });
}

async function applied(shop: TestShop, response: Response) {
  if (response.status !== 202) throw new Error(`${response.status} ${await response.text()}`);
  return shop.finished((await response.json()).job);
}

export async function putRule(shop: TestShop, name: string, details = {}) {
  return applied(shop, await sendRule(shop, name, details));
}

export async function deleteRule(shop: TestShop, name: string) {
  return applied(shop, await shop.request(`rules/${name}`, { method: "DELETE", headers: { "If-Match": "*" } }));
}
