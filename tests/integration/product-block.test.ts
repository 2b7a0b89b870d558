import { expect, test } from "vitest";
import { bundled, setUpExtension } from "../support/extension";
import { featureTitles, store, VEGAN } from "../support/merchant";
import { newShop, type TestShop } from "../support/test-shop";

/** Renders the block as Shopify's product page would, and gives what a merchant can see and do in it. */
async function openBlock(shop: TestShop, productId: string) {
  const { extension, realFetch, all, texts, dispatch } = setUpExtension(
    "admin.product-details.block.render",
    "product-references",
  );
  const network = { isUp: true };
  extension.shopify.data.selected = [{ id: productId }];
  // Shopify sends a path to the app, with a session token. Whole URLs are the test's own requests.
  extension.fetch = async (url: string, init) => {
    if (!url.startsWith("/")) return realFetch(url, init);
    if (!network.isUp) throw new TypeError("Failed to fetch");
    return shop.app(url, {
      ...init,
      headers: { ...init.headers, Authorization: `Bearer ${await shop.sessionToken()}` },
    });
  };

  const fire = async (element: Element, type: string) => {
    expect(element.hasAttribute("disabled")).toBe(false);
    dispatch(element, type);
    await settled();
  };
  const settled = () => expect.poll(() => all("s-spinner, [disabled]"), { interval: 20 }).toEqual([]);
  await extension.render();
  await settled();
  return {
    network,
    all,
    texts,
    picks: () => texts("s-stack[direction=inline] s-text"),
    click: (label: RegExp) =>
      fire(
        all("s-button").find((button) => label.test(button.getAttribute("accessibilityLabel") ?? button.textContent)),
        "click",
      ),
    choose: (label: RegExp) => {
      const option = all("s-option").find(({ textContent }) => label.test(textContent));
      return fire(Object.assign(option.parentElement, { value: option.getAttribute("value") }), "change");
    },
  };
}

const rows = (...titles: string[]) => titles.map((title) => expect.stringContaining(title));

test("the block shows a product's references, and saves each addition, move and removal", async () => {
  const shop = await newShop("demo");
  const id = await shop.idOf("green-tea");
  const block = await openBlock(shop, id);
  expect(block.picks()).toEqual(rows("Organic", "Vegan"));
  expect(block.texts("s-option").join()).not.toContain("Organic");
  expect(block.all("s-link")[0].getAttribute("href")).toBe(`app:app/owners/product/${id.split("/").at(-1)}`);

  await block.choose(/Fair trade/);
  await block.click(/Move .*Fair trade up/);
  expect(await featureTitles(shop)).toEqual(["Organic", "Fair trade", "Vegan"]);
  await block.click(/Remove .*Organic/);
  expect(await featureTitles(shop)).toEqual(["Fair trade", "Vegan"]);
  expect([block.picks(), block.texts("s-banner")]).toEqual([rows("Fair trade", "Vegan"), []]);
});

test("after a change made elsewhere, the block overwrites nothing, shows what is stored and saves again", async () => {
  const shop = await newShop("demo");
  const block = await openBlock(shop, await shop.idOf("green-tea"));
  await store(shop, "green-tea", VEGAN, { section: "gone" });
  await block.choose(/Fair trade/);
  expect(block.texts("s-banner")).toEqual([expect.stringContaining("changed somewhere else")]);
  expect([block.picks(), block.texts("s-badge")]).toEqual([rows("Vegan", "gone"), ["Broken"]]);

  await block.click(/Remove gone/);
  expect([block.picks(), block.texts("s-banner")]).toEqual([rows("Vegan"), []]);
});

test("while the app can't be reached, the block says so and keeps showing what is stored", async () => {
  const shop = await newShop("demo");
  const block = await openBlock(shop, await shop.idOf("green-tea"));
  block.network.isUp = false;
  await block.click(/Remove .*Organic/);
  expect(block.texts("s-banner")).toEqual([expect.stringContaining("can't be reached")]);
  expect(block.picks()).toEqual(rows("Organic", "Vegan"));
});

test("the block shows the app's refusal of another shop's product, and offers to try again", async () => {
  const other = await newShop("demo");
  const block = await openBlock(await newShop("demo"), await other.idOf("green-tea"));
  expect(block.texts("s-banner")).toEqual([expect.stringContaining("doesn't exist")]);
  block.network.isUp = false;
  await block.click(/Try again/);
  expect(block.texts("s-banner")).toEqual([expect.stringContaining("can't be reached")]);
});

test("its route answers a preflight, and refuses a bad token in a way that the block can read", async () => {
  const shop = await newShop("demo");
  for (const [method, status] of Object.entries({ OPTIONS: 204, POST: 401 })) {
    const response = await shop.app("/actions/product-block", { method, headers: { Authorization: "Bearer guess" } });
    expect([response.status, response.headers.get("Access-Control-Allow-Origin")]).toEqual([
      status,
      "https://extensions.shopifycdn.com",
    ]);
  }
});

test("it bundles to less than Shopify's 64 KB", () => {
  const { text, size } = bundled("product-references");
  expect(text).toContain("s-admin-block");
  expect(size).toBeLessThan(64_000);
});
