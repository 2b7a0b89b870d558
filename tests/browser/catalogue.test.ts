import { expect, test } from "vitest";
import { seriousViolations } from "../support/accessibility";
import { see, useBrowser } from "../support/browser";
import { teaShop } from "../support/catalogue";
import { putValues, valuesOf } from "../support/fields";

const { openAdmin } = useBrowser();

test("the grid works with the keyboard alone, and a save loses nothing that was typed", async () => {
  const shop = await teaShop();
  const { page, app, button, pressSave, save } = await openAdmin(shop, "/app/grid/product");
  const cell = (handle, column) =>
    app
      .getByRole("row")
      .filter({ has: app.getByText(handle, { exact: true }) })
      .getByRole("gridcell")
      .nth(column);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const clipboard = (type, text = "") =>
    app.locator(":focus").evaluate(
      (element, [name, data]) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", data);
        element.dispatchEvent(new ClipboardEvent(name, { clipboardData, bubbles: true }));
        return clipboardData.getData("text/plain");
      },
      [type, text],
    );

  await cell("draft-teapot", 0).focus();
  await page.keyboard.type("Dusty");
  await press("Enter", "ArrowUp", "Shift+ArrowDown", "Shift+ArrowDown", "Control+d");
  await see(cell("earl-grey-decaf", 0)).toHaveText("Dusty Not saved.");
  await press("Control+z");
  await see(cell("earl-grey", 0)).toHaveText("Bergamot and malt");
  await clipboard("paste", "Mine\t3\r\nMild\tstrong\r\n");
  expect(await clipboard("copy")).toBe("Mine\t3\nMild\tstrong\n");
  await see(cell("earl-grey-decaf", 1)).toHaveAttribute("aria-invalid", "true");

  await press("Control+End", "Home", "ArrowUp", "Delete", "Tab", "Tab", "Enter");
  await app.getByRole("dialog").getByLabel("How").first().fill("75 °C");
  await press("Escape");
  await see(cell("green-tea", 2)).toBeFocused();
  await press("Enter");
  await see(app.getByRole("dialog").getByLabel("How").first()).toHaveValue("75 °C");
  await press("Control+Enter");
  await see(cell("green-tea", 2)).toBeFocused();
  await putValues(shop, "earl-grey", { "custom.tasting_notes": "Theirs" });
  await pressSave();
  await see(app.getByText("2 rows aren't saved yet")).toBeVisible();
  await see(cell("earl-grey", 0)).toContainText("MineNow saved: Theirs");
  expect(await seriousViolations(page.frame("app-iframe"))).toEqual([]);
  expect(await valuesOf(shop, "green-tea")).toMatchObject({
    "custom.tasting_notes": null,
    "custom.brewing": [{ key: "water", values: { brewing_how: "75 °C" } }, { key: "steep" }],
  });

  await button("Keep mine").click();
  await cell("earl-grey-decaf", 1).click();
  // What is still being typed is saved too.
  await page.keyboard.type("1");
  await save();
  expect((await valuesOf(shop, "earl-grey"))["custom.tasting_notes"]).toBe("Mine");
  expect(await valuesOf(shop, "earl-grey-decaf")).toMatchObject({
    "custom.tasting_notes": "Mild",
    "custom.strength": { value: "1" },
  });

  await button("Filter").click();
  await button("Add filter").click();
  await see(app.getByRole("rowheader")).toHaveText([/green-tea/, /plain-mug/]);
  await button("Views").click();
  await app.getByLabel("Save this view as").fill("No notes");
  await press("Enter");
  await see(button("No notes")).toBeVisible();
  const { views } = await shop.page("/app/grid/product", "app.grid.$kind.($name)");
  expect(views).toEqual([{ name: "No notes", query: expect.stringContaining("filters=") }]);
});

test("a match leads to its cell, and is left alone where it is unticked", async () => {
  const shop = await teaShop();
  const { page, app, button } = await openAdmin(shop, "/app/search");
  await app.getByLabel("Search all text").fill("minutes");
  await app.getByRole("region", { name: "Green tea" }).getByRole("link").click();
  await see(app.locator("input:focus")).toHaveValue("2 minutes");

  await page.frame("app-iframe").evaluate(() => history.back());
  await app.getByText("Replace", { exact: true }).click();
  await app.getByLabel("Replace with").fill("min");
  await see(app.getByRole("region", { name: "Green tea" })).toContainText("After2 min");
  await app.getByRole("region", { name: "Earl Grey" }).locator("label").click();
  expect(await seriousViolations(page.frame("app-iframe"))).toEqual([]);
  await button(/^Replace \d+ match/).click();
  await see(app.getByText("Done: Replace “minutes” with “min”")).toBeVisible();
  const steep = async (handle) => (await valuesOf(shop, handle))["custom.brewing"][1].values.brewing_how;
  expect([await steep("green-tea"), await steep("earl-grey")]).toEqual(["2 min", "4 minutes"]);
});

test("a row's first input doesn't take the focus from the input that is being typed in", async () => {
  const { page, app, button } = await openAdmin(await teaShop(), "/app/grid/product");
  const frame = page.frame("app-iframe");
  // Timers fire in order, so this one follows any that would move the focus.
  const afterTimers = () => frame.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));
  await frame.evaluate(() => {
    const observer = new MutationObserver(() => {
      const input = document.querySelector("[role=dialog] input[value='2 minutes']");
      input?.focus();
      if (input) observer.disconnect();
    });
    observer.observe(document.body, { childList: true, subtree: true });
  });
  await app.getByRole("row").filter({ hasText: "green-tea" }).getByRole("gridcell").nth(2).dblclick();
  const last = app.getByRole("dialog").getByLabel("How").last();
  await last.waitFor();
  await afterTimers();
  await see(last).toBeFocused();

  await button("Add row").click();
  await see(app.locator("input:focus")).toHaveValue("");
  const search = app.getByLabel("Search rows");
  await search.fill("Water");
  await see(app.getByRole("dialog").getByLabel("How")).toHaveCount(1);
  await search.clear();
  await see(app.getByRole("dialog").getByLabel("How")).toHaveCount(3);
  await afterTimers();
  await see(search).toBeFocused();
});

test("a popover's slow check neither drops what was typed since, nor stores what was cancelled", async () => {
  const { page, app, button } = await openAdmin(await teaShop(), "/app/grid/product");
  const cell = app.getByRole("row").filter({ hasText: "green-tea" }).getByRole("gridcell").nth(2);
  const how = app.getByRole("dialog").getByLabel("How").first();
  const whileChecking = async (act) => {
    const held = Promise.withResolvers();
    await page.route("**/actions/check-cells", held.resolve, { times: 1 });
    await how.press("Control+Enter");
    const route = await held.promise;
    await act();
    await route.continue();
    await (await route.request().response()).finished();
  };
  await cell.dblclick();
  await how.fill("7");
  await whileChecking(() => how.fill("75 °C"));
  await see(button("Done")).toBeEnabled();
  await see(how).toHaveValue("75 °C");

  await whileChecking(() => button("Cancel").click());
  await cell.dblclick();
  await see(how).toHaveValue("80 °C");
  await see(cell).not.toContainText("Not saved");
});
