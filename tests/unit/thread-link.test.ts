import { MessageChannel } from "node:worker_threads";
import { expect, onTestFinished, test } from "vitest";
import { link } from "~/features/typed-graphql/thread/link.server";
import { NotAuthorized, ShopifyRefused, ShopifyUnavailable } from "~/platform/shopify/client/errors";

function callAcross(work) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  link(port2, { work });
  return link(port1, {}).work();
}

test.each([
  new NotAuthorized("No token"),
  new ShopifyUnavailable("No answer"),
  new ShopifyRefused("No access", "ACCESS_DENIED"),
  Object.assign(new Error("No database"), { name: "PrismaClientKnownRequestError", code: "P1001" }),
])("%s keeps its class, name and code between threads", async (error) => {
  const { constructor, name, code, message } = await callAcross(() => Promise.reject(error)).catch((copy) => copy);
  expect([constructor, name, code, message]).toEqual([error.constructor, error.name, error.code, error.message]);
});

test("a result that can't be copied fails its call", async () => {
  await expect(callAcross(() => Symbol())).rejects.toThrow("could not be cloned");
});
