import { expect, test } from "vitest";
import { newShop, type TestShop } from "../support/test-shop";

function visit(shop: TestShop, path: string, { cookie = "", password }: { cookie?: string; password?: string } = {}) {
  return fetch(`http://127.0.0.1:${shop.port}${path}`, {
    redirect: "manual",
    headers: { "X-Forwarded-Host": `${shop.name}.localhost`, Cookie: cookie },
    ...(password && { method: "POST", body: new URLSearchParams({ form_type: "storefront_password", password }) }),
  });
}

test("a store's password guards its pages and the proxy until it is entered", async () => {
  const shop = await newShop("demo");
  await shop.faults({ password: "oolong" });
  const outcomes = (cookie?: string) =>
    Promise.all(
      ["/fr/products/green-tea", "/apps/global-fields/config"].map(async (path) => {
        const { status, headers } = await visit(shop, path, { cookie });
        return headers.get("Location") ?? status;
      }),
    );
  expect(await outcomes()).toEqual(["/password", "/password"]);
  expect((await visit(shop, "/password", { password: "sencha" })).headers.getSetCookie()).toEqual([]);

  const [cookie] = (await visit(shop, "/password", { password: "oolong" })).headers.getSetCookie()[0].split(";");
  expect(await outcomes(`cart=1; ${cookie}`)).toEqual([200, 200]);
  await shop.faults({ password: "changed" });
  expect(await outcomes(cookie)).toEqual(["/password", "/password"]);
  await shop.faults({ password: null });
  expect(await outcomes()).toEqual([200, 200]);
});
