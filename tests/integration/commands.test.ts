import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { command, run } from "../support/commands";
import { folderWith } from "../support/folder";

const READ = "{{ shop.metafields.globals.notice }}";
const schema = (target: string) => `{% schema %}{ "name": "A", "target": "${target}" }{% endschema %}`;

async function placesIn(files: Record<string, string | Buffer>) {
  const { code, output } = await command(["check-theme", "."], folderWith(files));
  const places = [...output.matchAll(/^(\S+:\d+): /gm)].map(([, place]) => place);
  expect(code).toBe(places.length > 0 ? 1 : 0);
  return places;
}

test("check-theme finds every way of writing a read in a layout, by line", async () => {
  const reads = [
    READ,
    "{{ shop['metafields']['globals'] }}",
    "{{ ['shop'].metafields.a.b }}",
    "{% assign store = shop %}{% if store.metafields.a.b %}{% endif %}",
    "{% assign part = 'metafields' %}{{ shop[part].a }}",
    "{{ shop[settings.anything] }}",
    "{% include settings.anything %}",
    '<script>const a = {{ "x" | append: shop.metafields.a.b | json }};</script>',
    "{% style %}a { color: {{ shop.metafields.a.b }} }{% endstyle %}",
    "{% liquid echo shop.metafields.a.b %}",
    "{% if shop.metafields.a.b === 1 %}{% endif %}",
  ];
  const harmless = [
    `{% comment %}${READ}{% endcomment %}{% raw %}${READ}{% endraw %}{% # shop.metafields %}`,
    "shop.metafields {{ 'shop.metafields' }} {{ product.metafields.a.b }} {{ workshop.metafields }} {{ shop['name'] }} <div>",
  ];
  expect(await placesIn({ "layout/theme.liquid": [...reads, ...harmless].join("\n") })).toEqual(
    reads.map((_, line) => `layout/theme.liquid:${line + 1}`),
  );
});

test("check-theme follows snippets, sections and groups from layouts and embeds, and nothing else", async () => {
  const places = await placesIn({
    "theme/layout/theme.liquid":
      "{% render 'outer', store: shop %}{% section 'top' %}{% sections 'footer' %}{% render 'missing' %}",
    "theme/snippets/outer.liquid": "{% render 'outer' %}{% render 'inner' with store as owner %}",
    "theme/snippets/inner.liquid": "\n{{ owner.metafields.a.b }}",
    "theme/sections/top.liquid": READ,
    "theme/sections/footer.json": '/* generated */ { "sections": { "a": { "type": "bottom" } } }',
    "theme/sections/bottom.liquid": READ,
    "theme/sections/product.liquid": READ,
    "extension/blocks/embed.liquid": `{% include 'shared' %}${schema("body")}`,
    "extension/blocks/block.liquid": READ + schema("section"),
    "extension/snippets/shared.liquid": READ,
  });
  expect(places).toEqual([
    "extension/snippets/shared.liquid:1",
    "theme/snippets/inner.liquid:2",
    "theme/sections/top.liquid:1",
    "theme/sections/bottom.liquid:1",
  ]);
});

test("check-theme reads a file however it was saved, and fails one that it can't parse", async () => {
  const text = `\ufeffé\r\n${READ}${schema("head")}`;
  const utf16 = () => Buffer.from(text, "utf16le");
  const files = {
    "blocks/a.liquid": text,
    "blocks/b.liquid": utf16(),
    "blocks/c.liquid": utf16().swap16(),
    "blocks/d.liquid": `\n{% if a %}${schema("body")}`,
  };
  expect(await placesIn(files)).toEqual(["a", "b", "c", "d"].map((name) => `blocks/${name}.liquid:2`));
});

test("check-theme allows an extension 80 KB of Liquid and not a byte more", async () => {
  const extension = (bytes: number) => ({
    "blocks/a.liquid": "a".repeat(1000),
    "snippets/b.liquid": "b".repeat(bytes - 1000),
  });
  expect(await placesIn(extension(81_920))).toEqual([]);
  expect(await placesIn(extension(81_921))).toEqual(["snippets/b.liquid:1"]);
});

test.each([
  [["check-theme", "no-such-folder"], "is not a folder"],
  [["check-theme", "prisma"], "holds no theme"],
  [["probe", "file:///a"], "not an http"],
  [["probe", "http://127.0.0.1:1", "--requests", "101"], "from 1 to 100"],
  [["nonsense"], "unknown command"],
])("%j is refused", async (args, message) => {
  expect(await command(args)).toEqual({ code: 2, output: expect.stringContaining(message) });
});

test("Theme Check, as CI runs it, knows Shopify's filters and fails on an unknown one", async () => {
  const folder = folderWith({
    "shopify.extension.toml": "",
    "blocks/a.liquid": `{{ 1 | money | nonsense }}${schema("section")}`,
  });
  const { code, output } = await run("scripts/theme-check.ts", [folder]);
  expect([code, output.match(/UnknownFilter.*/g)]).toEqual([1, [expect.stringContaining("nonsense")]]);
});

test("the extension's check finds each snippet whose comments wouldn't be comments, by line", async () => {
  const render = "{% render 'a' %}";
  const misplaced = [
    `<meta {% if a %}${render}{% endif %}>`,
    `<a title="${render}"></a>`,
    `<{{ tag }} ${render}></{{ tag }}>`,
    `<script {% if a %}async{% endif %}>const a = ${render};</script>`,
    `<style>${render}</style>`,
    `{% style %}${render}{% endstyle %}`,
    `<textarea>${render}</textarea>`,
    `<!-- ${render} -->`,
    `{% capture a %}<p>${render}</p>{% endcapture %}`,
    "<p {% liquid render 'a' %}></p>",
  ];
  const fine = [
    `<p title="a > b">{% for a in b %}${render}{% else %}${render}{% endfor %}</p>`,
    `<template>${render}</template>`,
    `{% comment %}<p ${render}{% endcomment %}${render}`,
  ];
  const folder = folderWith({
    "blocks/a.liquid": [...misplaced, ...fine].join("\n"),
    "snippets/b.liquid": "{% liquid\nrender 'a'\ncapture b\nrender 'a'\nendcapture\n%}",
  });
  const { code, output } = await run("scripts/check-snippets.ts", [folder]);
  expect([code, output.match(/\w+\.liquid:\d+/g)]).toEqual([
    1,
    [...misplaced.map((_line, index) => `a.liquid:${index + 1}`), "b.liquid:4"],
  ]);
});

test("no file of the extension reads shop.metafields", async () => {
  const files = ["blocks/references", "blocks/global", "snippets/global-fields-block"];
  const asLayouts = files.map((file) => [
    `layout/${file.split("/")[1]}.liquid`,
    readFileSync(`extensions/theme/${file}.liquid`),
  ]);
  expect(await placesIn(Object.fromEntries(asLayouts))).toEqual([]);
});

async function probe(
  answer: (count: number) => { status?: number; score?: string; delay?: number },
  ...flags: string[]
) {
  let count = 0;
  const server = createServer((_request, response) => {
    const { status = 200, score, delay = 0 } = answer((count += 1));
    setTimeout(
      () =>
        response
          .writeHead(status, { Location: "/password", ...(score && { "shopify-complexity-score": score }) })
          .end(),
      delay,
    );
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const result = await command([
    "probe",
    `http://127.0.0.1:${server.address().port}/`,
    "--requests",
    "3",
    "--interval",
    "0",
    "--max-ttfb",
    "60000",
    ...flags,
  ]);
  return { ...result, count };
}

test("probe sends as many requests as asked and reports each", async () => {
  const { code, output, count } = await probe(() => ({ score: "540" }));
  expect([code, count, output.match(/status 200, first byte \d+ ms, complexity score 540/g).length]).toEqual([0, 3, 3]);
});

test.each([
  [(count) => ({ status: count === 2 ? 500 : 200 }), [], "1 of 3 requests failed"],
  [() => ({ score: "15200" }), [], "complexity score over 5000"],
  [() => ({ delay: 100 }), ["--max-ttfb", "50"], "more than 50 ms"],
  [() => ({ delay: 500 }), ["--timeout", "50"], "nothing within 50 ms"],
  [() => ({ status: 302 }), [], "redirected to /password: the store has a password"],
  [() => ({ status: 302 }), ["--cookie", "a=b"], "didn't accept the cookie"],
])("probe fails case %#", async (answer, flags, message) => {
  expect(await probe(answer, ...flags)).toMatchObject({ code: 1, output: expect.stringContaining(message) });
});
