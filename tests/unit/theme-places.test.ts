import { expect, test } from "vitest";
import { findThemePlaces } from "~/features/where-used/theme-places";

const block = (handle: string, settings: object, more = {}) => ({
  type: `shopify://apps/global-fields/blocks/${handle}/0190c0de`,
  settings,
  ...more,
});
// Shopify starts these files with a comment, and may escape their slashes.
const file = (filename: string, content: object) => ({
  filename,
  content: `/* Generated. */${JSON.stringify(content).replaceAll("/", "\\/")}`,
});

test("blocks count wherever they are nested, unless they or their section are hidden or only in a preset", () => {
  const named = (global_name: string, more = {}) => block("global", { global_name }, more);
  const bar = (announcement: string) => ({ blocks: { a: block("embed", { announcement }) } });
  expect(
    findThemePlaces([
      file("templates/product.tea.json", {
        sections: {
          main: { blocks: { group: { blocks: { a: named(" FAQ ") } }, b: named("off", { disabled: true }) } },
          hidden: { disabled: true, blocks: { a: named("hidden") } },
        },
      }),
      file("sections/footer-group.json", { sections: { apps: { blocks: { a: named("story") } } } }),
      file("config/settings_data.json", { current: "Used", presets: { Used: bar("notice"), Other: bar("unused") } }),
      { filename: "templates/broken.json", content: "{ shopify: [" },
    ]),
  ).toEqual([
    { named: "FAQ", place: "product pages" },
    { named: "story", place: "every page" },
    { named: "notice", place: "the announcement bar" },
  ]);
});
