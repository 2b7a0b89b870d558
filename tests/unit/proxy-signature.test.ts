import { createHmac } from "node:crypto";
import { expect, test } from "vitest";
import { signatureCheck, verifyProxyQuery } from "~/projections/storefront/proxy-signature";
import { proxySignature } from "../../sandbox/app-proxy.ts";

const TIME = 1_317_327_555;
const BASE = `shop=shop-name.myshopify.com&path_prefix=%2Fapps%2Fawesome_reviews&timestamp=${TIME}`;
const shopOf = (query: string, seconds = TIME) =>
  verifyProxyQuery(`?${query}`, signatureCheck("hush"), seconds * 1000)?.shop;
const signed = (query: string) => `${query}&signature=${proxySignature(new URLSearchParams(query), "hush")}`;

test.each([
  ["1", "4c68c8624d737112c91818c11017d24d334b524cb5c2b8ba08daa056f7395ddb"],
  ["", "e072b6d7e6622d85912a5214b860d3100dc1e73d9bc29f43796ac8c9ff8093cb"],
])("the app and the sandbox both match Shopify's example with customer %j", (customer, signature) => {
  const query = `extra=1&extra=2&${BASE}&logged_in_customer_id=${customer}`;
  expect(signed(query)).toBe(`${query}&signature=${signature}`);
  expect(shopOf(`${query}&signature=${signature}`)).toBe("shop-name.myshopify.com");
});

test.each([
  "consented=1&consentGiven=1",
  "a=1&a-b=2&a0=3",
  "q=a+b%20%26%3D",
  "%F0%9F%98%80=1&%EF%BD%9A=2",
  "bare",
  "bad=%E0%A4%A",
  "workshop=1",
])("a valid signature over %s is accepted", (extra) => {
  expect(shopOf(signed(`${extra}&${BASE}`))).toBe("shop-name.myshopify.com");
});

test("a changed, missing, stale or future signature is refused", () => {
  expect(shopOf(signed(BASE), TIME + 90)).toBeDefined();
  expect(shopOf(signed(BASE), TIME + 91)).toBeUndefined();
  expect(shopOf(signed(BASE), TIME - 91)).toBeUndefined();
  expect(shopOf(`${signed(BASE)}&only=x`)).toBeUndefined();
  expect(shopOf(signed(BASE).slice(0, -1))).toBeUndefined();
  expect(shopOf(BASE)).toBeUndefined();
  expect(shopOf(signed("shop=shop-name.myshopify.com"))).toBeUndefined();
});

test("one shop's signature can't be split anew to name another shop", () => {
  const signature = proxySignature(
    new URLSearchParams(`a=shop%3Dvictim.myshopify.comt%3D&shop=mine.myshopify.com&timestamp=${TIME}`),
    "hush",
  );
  const resplit = `a=&shop=victim.myshopify.com&t=shop%3Dmine.myshopify.com&timestamp=${TIME}`;
  expect(signed(resplit)).toBe(`${resplit}&signature=${signature}`);
  expect(shopOf(signed(resplit))).toBeUndefined();
});

test("a signature that is cut short or only looks alike is refused", () => {
  const signature = createHmac("sha256", "hush").update("text").digest("hex");
  const alike = String.fromCharCode(signature.charCodeAt(0) + 256) + signature.slice(1);
  const verdicts = [signature, signature.slice(0, -1), alike].map((given) => signatureCheck("hush")("text", given));
  expect(verdicts).toEqual([true, false, false]);
});
