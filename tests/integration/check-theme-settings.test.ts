import { expect, test } from "vitest";
import { command } from "../support/commands";
import { folderWith } from "../support/folder";

const READ = "{{ shop.metafields.globals.x.value }}";
const json = (value: unknown): string => JSON.stringify(value, null, 2);

async function problemsIn(files: Record<string, string>): Promise<string[]> {
  const { code, output } = await command(["check-theme", "."], folderWith(files));
  // They come after the lists, each of which ends with a blank line.
  const problems = output.trim().split("\n\n").at(-1).split("\n").slice(0, -1);
  expect(code).toBe(problems.length > 0 ? 1 : 0);
  return problems;
}

test("a read in a section group's setting is reported with its line and its path", async () => {
  const group = `/* The theme editor writes a comment here. */
    { "type": "footer", "sections": {
      "footer": { "type": "footer", "settings": { "text": "<p>${READ}</p>" },
        "blocks": { "a": { "type": "group", "blocks": { "b": { "type": "custom", "settings": {
          "code": "<p>\\n{% assign store = shop %}\\n{{ store[\\"metafields\\"].a.b }}",
          "more": "{% render 'notice' %}",
          "harmless": "shop.metafields {{ product.metafields.a.b }} {% raw %}${READ}{% endraw %}",
          "prose": "Type {% if a %} to begin",
        } } } } } },
      "hidden": { "type": "footer", "disabled": true, "settings": { "text": "${READ}" } }
    } }`;
  const everyPage = "reads shop.metafields on every page, through layout/theme.liquid";
  expect(
    await problemsIn({
      "layout/theme.liquid": "{% sections 'footer-group' %}",
      "sections/footer-group.json": group,
      "sections/footer-group.context.eu.json": json({ sections: { footer: { settings: { text: READ } } } }),
      "sections/unused-group.json": group,
      "snippets/notice.liquid": READ,
      "templates/product.json": group,
    }),
  ).toEqual([
    `sections/footer-group.json:3: ${everyPage} (in sections.footer.settings.text)`,
    `sections/footer-group.json:5: ${everyPage} (in sections.footer.blocks.a.blocks.b.settings.code)`,
    `snippets/notice.liquid:1: ${everyPage} → sections/footer-group.json`,
    `sections/footer-group.context.eu.json:5: ${everyPage} (in sections.footer.settings.text)`,
  ]);
});

test.each(["current", "presets.Dawn"])("the settings in use in settings_data.json are read from %s", async (path) => {
  const settings = {
    notice: READ,
    blocks: { on: { settings: { text: READ } }, off: { disabled: true, settings: { text: READ } } },
    sections: {
      header: { type: "header", blocks: { a: { type: "badge", settings: { text: READ } } } },
      home: { type: "home", settings: { text: READ } },
    },
  };
  const data = { current: path === "current" ? settings : "Dawn", presets: { Dawn: settings, Other: settings } };
  const problems = await problemsIn({
    "layout/theme.liquid": "{% section 'header' %}",
    "blocks/badge.liquid": READ,
    "config/settings_data.json": JSON.stringify(data),
  });
  expect(problems.map((problem) => problem.replace(/ reads .*?(?= \(|$)/, ""))).toEqual([
    `config/settings_data.json:1: (in ${path}.sections.header.blocks.a.settings.text)`,
    "blocks/badge.liquid:1:",
    `config/settings_data.json:1: (in ${path}.notice)`,
    `config/settings_data.json:1: (in ${path}.blocks.on.settings.text)`,
  ]);
});

test("JSON that is broken, or a setting that may hide a read, can't pass", async () => {
  expect(
    await problemsIn({
      "layout/theme.liquid": "{% sections 'a' %}{% sections 'b' %}",
      "sections/a.json": '{\n"sections": {',
      "sections/b.json": json({ sections: { a: { settings: { a: `{% if a %}${READ}`, b: "{% sections 'b' %}" } } } }),
    }),
  ).toEqual([
    expect.stringMatching(/^sections\/a.json:2: can't be checked/),
    expect.stringMatching(/^sections\/b.json:5: can't be checked/),
  ]);
});

test("each layout is said to run where it does", async () => {
  const layouts = ["theme", "password", "checkout", "gift_card", "landing", "unused"];
  const problems = await problemsIn({
    ...Object.fromEntries(layouts.map((name) => [`layout/${name}.liquid`, READ])),
    "templates/password.json": json({ layout: "password" }),
    "templates/gift_card.liquid": "{% layout 'gift_card' %}",
    "templates/page.sale.json": `/* generated */ ${json({ layout: "landing" })}`,
    "templates/customers/login.liquid": "{% liquid\n layout 'landing'\n%}",
    "templates/page.liquid": "{% comment %}{% layout 'unused' %}{% endcomment %}",
  });
  expect(problems.map((problem) => problem.replace(".liquid:1: reads shop.metafields", ""))).toEqual([
    "layout/theme on every page",
    "layout/checkout in checkout",
    "layout/gift_card on the gift card page",
    "layout/landing on pages that use templates/customers/login.liquid or templates/page.sale.json",
    "layout/password on the password page",
    "layout/unused in a layout that no template names",
  ]);
});

test("a snippet that several layouts share is reported once, with all the pages that it runs on", async () => {
  expect(
    await problemsIn({
      "layout/checkout.liquid": "{% render 'all' %}{% render 'some' %}",
      "layout/password.liquid": "{% render 'all' %}{% render 'some' %}",
      "layout/theme.liquid": "{% render 'all' %}",
      "layout/wide.liquid": "{% render 'all' %}",
      "snippets/all.liquid": READ,
      "snippets/some.liquid": READ,
    }),
  ).toEqual([
    "snippets/all.liquid:1: reads shop.metafields on every page, through layout/theme.liquid",
    "snippets/some.liquid:1: reads shop.metafields in checkout, through layout/checkout.liquid; also on the password page",
  ]);
});
