import { readdirSync } from "node:fs";
import { decodeJwt, SignJWT, UnsecuredJWT } from "jose";
import { expect, test } from "vitest";
import { proxySignature } from "../../sandbox/app-proxy.ts";
import { openOwner, openValues, ORGANIC, saved, setValue, withCell } from "../support/merchant";
import { newShop, SECRET } from "../support/test-shop";

const sign = (claims: object, secret = SECRET) =>
  new SignJWT(claims).setProtectedHeader({ alg: "HS256" }).sign(Buffer.from(secret));

test("forged, expired and foreign session tokens are refused", async () => {
  const shop = await newShop("demo");
  const claims = decodeJwt(await shop.sessionToken());
  const statusWith = async (token: string) =>
    (await shop.app("/app?_data=routes/app._index", { headers: { Authorization: `Bearer ${token}` } })).status;
  expect(await statusWith(await sign(claims))).toBe(200);
  expect(await statusWith(await sign(claims, "guess"))).toBe(401);
  expect(await statusWith(await sign({ ...claims, exp: claims.iat - 60 }))).toBe(401);
  expect(await statusWith(await sign({ ...claims, aud: "another-app" }))).toBe(401);
  expect(await statusWith(new UnsecuredJWT(claims).encode())).toBe(401);
});

test("no page and no action answers a forged token", async () => {
  const shop = await newShop("demo");
  const headers = { Authorization: `Bearer ${await sign(decodeJwt(await shop.sessionToken()), "guess")}` };
  const { adminCalls } = await shop.stats();
  const routes = readdirSync("app/routes")
    .map((file) => file.replace(/\.tsx?$/, ""))
    .filter((route) => /^(app|actions)\./.test(route));
  expect(routes.length).toBeGreaterThan(15);
  for (const route of routes) {
    const path = `/${route
      .replace("._index", "")
      .replaceAll(".", "/")
      .replaceAll(/\(?\$\w*\)?/g, "product")}`;
    const response = await (route.startsWith("app")
      ? shop.app(`${path}?_data=routes/${route}`, { headers })
      : shop.app(path, { method: "POST", headers, body: "{}" }));
    expect([route, response.status]).toEqual([route, 401]);
  }
  expect((await shop.stats()).adminCalls).toBe(adminCalls);
});

test("a page asked for without a token shows no data", async () => {
  const shop = await newShop("demo");
  const response = await shop.app(
    `/app?shop=${shop.domain}&host=${btoa(`admin.shopify.com/store/${shop.name}`)}&embedded=1`,
  );
  expect(response.headers.get("Location")).toContain("/auth/session-token");
  expect(await response.text()).toBe("");
});

test("one shop can neither read nor write another's data", async () => {
  const [mine, theirs] = [await newShop("demo"), await newShop("demo")];
  saved(await setValue(theirs, "shipping_notice", "Theirs only"));
  const before = [await theirs.metafields(), await theirs.metafields("plain-mug")];

  const page = await mine.page(`/app/globals/shipping_notice?shop=${theirs.domain}`, "app.globals.$name._index");
  expect(JSON.stringify([page, await mine.proxy(`/config?shop=${theirs.domain}`)])).not.toContain("Theirs only");
  const id = await theirs.idOf("plain-mug");
  await expect(openOwner(mine, id)).rejects.toThrow("404");
  const { lists, targets } = await openOwner(theirs, "plain-mug");
  const input = {
    scope: "product",
    id,
    version: lists.version,
    targetsVersion: targets.version,
    value: { "custom.features": [ORGANIC] },
  };
  expect((await mine.act("save-references", input)).status).toBe("failed");
  const { rows, version } = await openValues(mine, "shipping_notice");
  const value = { shipping_notice: withCell(rows, 0, { shipping_notice: "Mine" }) };
  saved(await mine.act(`save-values?shop=${theirs.domain}`, { name: "shipping_notice", version, value }));

  expect([await theirs.metafields(), await theirs.metafields("plain-mug")]).toEqual(before);
  expect((await theirs.proxy()).fields.shipping_notice).toBe("Theirs only");
});

test("the proxy answers 400 to a forged, stale or missing signature, warm or not", async () => {
  const [shop, other] = [await newShop("demo"), await newShop("demo")];
  const query = (secret: string, age = 0) => {
    const params = new URLSearchParams({ shop: shop.domain, timestamp: String(Math.floor(Date.now() / 1000) - age) });
    return `${params}&signature=${proxySignature(params, secret)}`;
  };
  const statusOf = async (search: string) => (await shop.app(`/proxy/config?${search}`)).status;
  expect(await statusOf(query("guess"))).toBe(400);
  expect([await statusOf(query(SECRET)), await statusOf(query(SECRET))]).toEqual([200, 200]);
  await other.proxy();
  for (const search of [
    query("guess"),
    query(SECRET, 120),
    `shop=${shop.domain}`,
    query(SECRET).replace(shop.name, other.name),
  ]) {
    expect(await statusOf(search)).toBe(400);
  }
});
