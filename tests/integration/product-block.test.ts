import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { loadBlock, movedUp, savePicks, unpicked, withPick } from "../../extensions/product-references/src/references";
import { featureTitles, store, VEGAN } from "../support/merchant";
import { newShop } from "../support/test-shop";

test("the block's logic loads, adds and reorders through its route, and recovers from a conflict", async () => {
  const shop = await newShop("demo");
  const id = await shop.idOf("green-tea");
  const request = async (path, init) =>
    shop.app(path, { ...init, headers: { Authorization: `Bearer ${await shop.sessionToken()}` } });
  const save = (block, picks) => savePicks(id, block, "custom.features", picks, request);
  const { block: first } = await loadBlock(id, request);
  const fairTrade = unpicked(first.fields[0]).find(({ label }) => label.startsWith("Features #"));
  const { block: second } = await save(first, withPick(first.fields[0], fairTrade));
  const { block: third } = await save(second, movedUp(second.fields[0], 2));
  expect(await featureTitles(shop)).toEqual(["Organic", "Fair trade", "Vegan"]);

  await store(shop, "green-tea", VEGAN, { section: "gone" });
  const { block, error } = await save(third, []);
  expect([error, block.fields[0].picks.map(({ isDead }) => isDead)]).toEqual([
    expect.stringContaining("changed somewhere else"),
    [false, true],
  ]);
  expect((await loadBlock(await (await newShop("demo")).idOf("green-tea"), request)).error).toContain("doesn't exist");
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
  const { outputFiles } = buildSync({
    entryPoints: ["extensions/product-references/src/block.tsx"],
    bundle: true,
    minify: true,
    write: false,
    format: "esm",
  });
  expect(outputFiles[0].text).toContain("s-admin-block");
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(64_000);
});
