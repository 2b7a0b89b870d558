import { test } from "vitest";
import { see, useBrowser } from "../support/browser";
import { newShop } from "../support/test-shop";

const { openAdmin } = useBrowser();

test.each([
  ["demo", '"name": "Misty Hill"'],
  ["empty", '"title": "Green tea"'],
])("the explorer opens on an example that runs in the %s shop", async (seed, answer) => {
  const { app } = await openAdmin(await newShop(seed), "/app/graphql", { viewport: { width: 1400, height: 1600 } });
  await see(app.getByRole("region", { name: "Query Editor" })).toContainText("query Example");
  await app.getByRole("button", { name: /Execute query/ }).click();
  await see(app.getByRole("region", { name: "Result Window" })).toContainText(answer);
  await see(app.getByRole("region", { name: "Result Window" })).not.toContainText("errors");
});
