import { expect, test } from "vitest";
import { blankField } from "~/model/content/definitions/schema";
import { checkCell } from "~/model/content/values/cells";
import { convertCell } from "~/model/content/values/convert-cell.server";
import { htmlToTree } from "~/model/field-types/rich_text/from-html";
import { sheetFormFor } from "~/model/field-types/server-side.server";
import { normaliseValue } from "../../sandbox/metafields/value-types.ts";
import { memoryShop, sandboxShop } from "../support/memory-shop";

const STORE = "https://shop.example";
const fieldOf = (type: string) => ({ ...blankField(), name: "it", type });
const check = (type: string, input) => checkCell(fieldOf(type), input, STORE);
const linked = (url: string) => ({
  type: "root",
  children: [{ type: "paragraph", children: [{ type: "link", url, children: [{ type: "text", value: "Go" }] }] }],
});

test.each([
  ["example.com", "https://example.com"],
  ["www.example.co.uk", "https://www.example.co.uk"],
  ["example.com/a?b=c@d.com#e", "https://example.com/a?b=c@d.com#e"],
  ["example.com?a", "https://example.com?a"],
  ["example.com:8080/a", "https://example.com:8080/a"],
  ["münchen.de/größe", "https://münchen.de/größe"],
  ["例え.テスト", "https://例え.テスト"],
  [" <https://example.com/a> ", "https://example.com/a"],
  ["\u200eexample.com\u00a0", "https://example.com"],
  ["example.com/size guide.pdf", "https://example.com/size%20guide.pdf"],
  ["HTTPS://Example.com/%7e/../A", "HTTPS://Example.com/%7e/../A"],
  ["help@example.com", "mailto:help@example.com"],
  ["mailto: a@example.com?subject=My order", "mailto:a@example.com?subject=My%20order"],
  ["tel:+1 555 0100", "tel:+15550100"],
  ["+44 20 7946-0000", "tel:+44207946-0000"],
  ["/pages/shipping", "/pages/shipping"],
  ["pages/shipping", "/pages/shipping"],
  ["/", "/"],
])("%j is the link %s in every type, in a form that Shopify takes", (typed, link) => {
  const address = link.startsWith("/") ? STORE + link : link;
  expect(check("url", typed)).toBe(address);
  expect(check("url", address)).toBe(address);
  expect(normaliseValue("url", address, sandboxShop)).toBe(address);
  expect(check("link", { text: "Go", url: typed })).toEqual({ text: "Go", url: address });
  for (const cell of [`Go | ${typed}`, `[Go](${link})`])
    expect(check("link", sheetFormFor("link").read(cell, {}))).toEqual({ text: "Go", url: address });
  expect(convertCell(fieldOf("text"), fieldOf("url"), typed, { url: STORE })).toEqual({ value: address });
  expect(check("rich_text", linked(typed))).toEqual(linked(link));
  expect(htmlToTree(`<a href="${typed}">Go</a>`).tree).toEqual(linked(link));
});

test.each([
  "javascript:alert(1)",
  " JavaScript://example.com/%0aalert(1)",
  "javascript:a@example.com",
  "data:text/html,example.com",
  "ftp://example.com",
  "https://",
  "https://exa mple.com",
  "see example.com",
  "example.com/a example.com/b\nexample.com/c",
  "https://example.com/a https://example.com/b",
  "example.com:99999",
  "guide.pdf",
  "1.5",
  "/ per month",
  "#1 seller",
])("%j is no link in any type", (typed) => {
  expect(check("url", typed).message).toContain("Enter an address such as");
  expect(check("link", { text: "Go", url: typed }).message).toContain("Enter an address such as");
  expect(htmlToTree(`<a href="${typed}">Go</a>`).dropped).toEqual([expect.stringContaining("links")]);
});

test("an address without a scheme's name isn't taken for a path", () => {
  expect(check("url", "//example.com/a")).toBe("https://example.com/a");
});

test("an anchor alone fits only rich text, since Shopify's URL would have to name its page", () => {
  expect(check("rich_text", linked("#returns"))).toEqual(linked("#returns"));
  expect(check("url", "#returns").message).toContain("/pages/faq#returns");
});

test("a link that becomes a URL keeps its address, though its text looks like one", () => {
  const link = { text: "example.com", url: "https://example.com/sale" };
  expect(convertCell(fieldOf("link"), fieldOf("url"), link).value).toBe(link.url);
});

test.each([
  ["url", "example.com"],
  ["url", "www.example.com"],
  ["link", { text: "Go", url: "/pages/shipping" }],
  ["rich_text", linked("example.com")],
])("the %s %j that another app stored stays as it is when its list is saved", (type, stored) => {
  const shop = memoryShop([{ ...fieldOf(type), repeatable: true }]);
  shop.put("globals.it", "json", [stored]);
  expect(shop.save([...shop.table().rows, { key: "new", values: { it: null } }])).toEqual({});
  expect(shop.json("globals.it")).toEqual([stored, null]);
});
