import { expect, test } from "vitest";
import { command } from "../support/commands";
import { sendTheme } from "../support/legacy";
import { openAccount, openAdoption, saved } from "../support/merchant";
import { zipOf } from "../support/sheets";
import { newShop } from "../support/test-shop";
import { newKey } from "../support/transfer";

const THEME = "sandbox/storefront/legacy-theme";
const LAYOUT = { "layout/theme.liquid": "\r\n{{ page.metafields.accentuate.subtitle }}" };

test("check-theme lists each read and address with its place, and asks the app which it edits", async () => {
  const shop = await newShop("legacy");
  saved(
    await (
      await openAdoption(shop)
    ).adopt(undefined, (field) => ({ ...field, isIncluded: field.name !== "origin.region" })),
  );
  const alone = await command(["check-theme", THEME]);
  expect(alone.output).toContain(`  product.metafields.accentuate.step_image\n    ${THEME}/snippets/steps.liquid:3\n`);
  expect(alone.output).toContain(
    `  ${THEME}/layout/theme.liquid:18 https://cdn.accentuate.io/1/1625000000000/wholesale-terms.pdf`,
  );
  const key = await newKey(shop, { mayWrite: false });
  const { output } = await command(["check-theme", THEME, "--url", `http://127.0.0.1:${shop.appPort}`, "--key", key]);
  for (const read of [
    "page.metafields.accentuate.blocks",
    "shop.metafields.globals.banner",
    "variant.metafields.accentuate.cups",
  ])
    expect(output).toContain(`${read} (edited by the app)`);
  expect(output).toContain("product.metafields.origin.region (not edited by the app)");
});

test("a theme's zip is read however it was packed, and one that can't be is refused with the cause and replaces nothing", async () => {
  const shop = await newShop("legacy");
  const utf16 = Buffer.from(`\ufeff${LAYOUT["layout/theme.liquid"]}`, "utf16le");
  const packings = [
    LAYOUT,
    {
      "My theme/layout/theme.liquid": utf16,
      "__MACOSX/My theme/layout/._theme.liquid": "\0",
      "My theme/old/layout/theme.liquid": "",
    },
  ];
  for (const files of packings)
    expect((await sendTheme(shop, await zipOf(files))).reads).toEqual([
      { scope: "page", key: "accentuate.subtitle", places: [{ file: "layout/theme.liquid", line: 2 }] },
    ]);

  const whole = await zipOf({ "layout/theme.liquid": Array.from({ length: 500 }, (_unused, index) => index).join() });
  const flipped = Buffer.from(whole);
  flipped[200] ^= 1;
  const refusals = [
    [Buffer.from("layout,theme"), "isn't a zip"],
    [whole.subarray(0, -30), "damaged or cut short"],
    [flipped, "damaged at layout/theme.liquid"],
    [await zipOf({ "notes.txt": "" }), "holds no theme"],
    [await zipOf({ "a/layout/theme.liquid": "", "b/layout/theme.liquid": "" }), "more than one theme"],
    [await zipOf({ "layout/theme.liquid": " ".repeat(2 ** 20 + 1) }), "layout/theme.liquid is over 1 MB"],
    [await zipOf({ ...LAYOUT, "assets/a.js": Buffer.alloc(51 * 2 ** 20) }), "expands to over 50 MB"],
    [Buffer.alloc(50 * 2 ** 20 + 1), "over 50 MB, which is more than Shopify takes"],
  ];
  for (const [body, cause] of refusals) expect((await sendTheme(shop, body)).error.message).toContain(cause);
  expect((await openAccount(shop)).theme.reads).toMatchObject([
    { name: "page.metafields.accentuate.subtitle", status: "open" },
  ]);
});
