import { expect, test } from "vitest";
import { fromWallTime, toWallTime } from "~/model/field-types/date_time/time-zone";
import { imageSources } from "~/model/field-types/media/image-sources";
import { sanitize } from "~/model/field-types/shared/sanitize.server";
import { parseClipboard, pasteInto } from "~/model/field-types/table/paste";
import { memoryShop } from "../support/memory-shop";
import { field, section } from "../support/merchant";

const V2 = {
  id: 17,
  scope: "shop",
  key: "photo",
  src: "https://cdn.example.com/a.jpg",
  cloudinary_src: "c",
  media_type: "image",
  alt: "A",
  width: 800,
  height: 600,
};
const V2_PUBLIC = { type: "image", url: V2.src, alt: "A", width: 800, height: 600, srcset: `${V2.src} 800w` };
const TEA = { id: "gid://shopify/Product/1", handle: "tea", title: "Tea", url: "/products/tea" };

test.each([
  ["html", "<p class='a'>A<script>b</script></p>", { html: '<p class="a">A</p>' }],
  ["markdown", { markdown: "**A**", html: "<script>stale</script>" }, { html: "<p><strong>A</strong></p>\n" }],
  ["boolean", "true", true],
  ["multi_selection", "S|M", ["S", "M"]],
  ["tags", "a| b", ["a", "b"]],
  ["link_list", "main-menu", ["main-menu"]],
  ["decimal", "1.50", 1.5],
  ["date", "01.07.2026", null],
  ["color", "#AABBCC", "#AABBCC"],
  ["json", { b: 1, a: [2] }, { b: 1, a: [2] }],
  ["multi_language", { en: "A", fr: "" }, { en: "A" }],
  ["product", "gone|tea", TEA],
  ["media", `${V2.src}?800x600`, { ...V2_PUBLIC, alt: "" }],
  ["media", [V2], V2_PUBLIC],
])("Accentuate's form of %s (%#) is read, and written back as it was", (type, stored, served) => {
  const shop = memoryShop([section("rows", [field("value", { type }), field("note")])], "accentuate");
  shop.put("globals.value", "json_string", [stored, ""]);
  expect(shop.content({ "product:tea": { ...TEA, hiddenAs: null } }).sections.rows[0].values.value).toEqual(served);
  const [first, second] = shop.table().rows;
  expect(shop.save([second, { ...first, values: { ...first.values, note: "Edited" } }])).toEqual({});
  expect(shop.json("globals.value")).toEqual(["", stored]);
});

test.each([
  ["media", [[V2]], ([item]) => [{ ...item, alt: "B" }], [{ ...V2, alt: "B" }]],
  [
    "media",
    [`${V2.src}?8x6`],
    () => [{ url: "https://cdn.example.com/b.png?v=3", alt: "", width: 4, height: 3 }],
    "https://cdn.example.com/b.png?4x3",
  ],
  ["product", ["a|b"], (pointers) => [...pointers, TEA], "a|b|tea"],
  ["tags", ["a"], (tags) => [...tags, "b"], "a|b"],
])("an edit of Accentuate's %s (%#) keeps its form", (type, column, edit, stored) => {
  const shop = memoryShop([field("value", { type, repeatable: true, rules: { multiple: true } })], "accentuate");
  shop.put("globals.value", "json_string", column);
  const [row] = shop.table().rows;
  expect(shop.save([{ ...row, values: { value: edit(row.values.value) } }])).toEqual({});
  expect(shop.json("globals.value")).toEqual([stored]);
});

test.each([
  ["json", '{\n  "a": 1,\n  "b" 2\n}', "Line 3, column 7: colon expected"],
  ["json", "[12345678901234567890]", "column 2: this number would lose digits"],
  ["json", "[".repeat(100_000), "at most 50 levels"],
  ["link", { text: "A", url: "javascript:alert(1)" }, "https://"],
  ["link", { text: "A", url: "" }, "Enter the address"],
  ["money", { amount: "1.999", currency_code: "USD" }, "at most 2 decimals"],
  ["rating", { value: "6", scale_min: "1", scale_max: "5" }, "from 1 to 5"],
  ["weight", { value: "1", unit: "liters" }, "units"],
  ["date_time", "2026-02-30T10:00", "that exist"],
  ["tags", ["a|b"], "Remove the |"],
  ["table", { header: ["Size", ""], rows: [["S", "92"]] }, "heading"],
  ["product", [{ id: "gid://shopify/Customer/1" }], "isn't a product"],
  ["media", [{ url: "javascript:alert(1)" }], "isn't an image"],
  [
    "rich_text",
    {
      type: "root",
      children: [
        {
          type: "paragraph",
          children: [{ type: "link", url: "javascript:a", children: [{ type: "text", value: "Go" }] }],
        },
      ],
    },
    "The link on “Go”",
  ],
])("%s refuses bad input %# and says how to mend it", (type, value, hint) => {
  expect(memoryShop([field("value", { type })]).save([{ key: "a", values: { value } }])).toEqual({
    "value/a": expect.stringContaining(hint),
  });
});

test("money keeps every digit as text", () => {
  const shop = memoryShop([field("value", { type: "money" })]);
  shop.save([{ key: "a", values: { value: { amount: "9999999999999.1", currency_code: "USD" } } }]);
  expect(shop.content().fields.value).toEqual({ amount: "9999999999999.10", currency_code: "USD" });
});

test.each([
  ['<a href=" jaVa\tscript:a">x</a>', "<a>x</a>", ["a javascript: address"]],
  ["<img src=/a.png onerror=b>", '<img src="/a.png" />', ["the onerror attribute"]],
  ["</script><script>a</script><svg onload=a></svg>b", "b", ["<script>", "<svg>", "the onload attribute"]],
  [
    '<iframe srcdoc="a" src="https://a.example"></iframe>',
    "",
    ["the srcdoc attribute", "an iframe that isn't YouTube or Vimeo"],
  ],
  [
    '<iframe src="https://www.youtube.com/embed/a"><a title="</iframe><img src=x onerror=b>"></a></iframe>',
    expect.not.stringMatching(/<img/),
    [],
  ],
  ["a<img src=x onerror=b ", "a", []],
  [
    '<p class="a" data-b="c" style="color:red">{{ d }}</p>',
    '<p class="a" data-b="c" style="color:red">{{ d }}</p>',
    [],
  ],
])("sanitising %s", (source, html, dropped) => {
  expect(sanitize(source)).toMatchObject({ html, dropped });
});

test.each([
  [{ width: 500, height: 250 }, undefined, [500, 250], [160, 320, 480, 500]],
  [{ width: 500, height: 250 }, "1:1", [250, 250], [160, 250]],
  [{ width: 100, height: 900 }, "16:9", [100, 56], [100]],
  [{ width: 3000, height: 12_000 }, undefined, [1440, 5760], [160, 320, 480, 640, 960, 1280, 1440]],
])("an image of %j cropped to %s is never scaled up", (size, crop, served, widths) => {
  const { width, height, srcset } = imageSources({ url: "https://cdn.example.com/a.png?v=1", ...size }, crop);
  expect([width, height]).toEqual(served);
  expect([...srcset.matchAll(/width=(\d+)\S* \1w/g)].map(([, size]) => Number(size))).toEqual(widths);
  expect(srcset.includes("&crop=center")).toBe(crop !== undefined);
});

test.each([
  ["2026-07-01T09:30", "Asia/Kolkata", "2026-07-01T04:00:00.000Z"],
  ["2026-03-08T03:30", "America/New_York", "2026-03-08T07:30:00.000Z"],
  ["2026-10-25T02:30", "Europe/Berlin", "2026-10-25T00:30:00.000Z"],
  ["2026-01-01T00:00", "Pacific/Auckland", "2025-12-31T11:00:00.000Z"],
])("%s in %s is %s", (wallTime, zone, instant) => {
  expect(new Date(fromWallTime(wallTime, zone)).toISOString()).toBe(instant);
  expect(toWallTime(Date.parse(instant), zone)).toBe(wallTime);
});

test("a spreadsheet's paste is laid over the grid, with its quotes and line ends understood", () => {
  const cells = parseClipboard({ text: '\ufeffSize\t"Chest\n(cm)"\r\nS\t36" wide\r\n', html: "" }).lines;
  expect(pasteInto([["A", "B"]], cells, { line: 0, column: 1 })).toEqual([
    ["A", "Size", "Chest (cm)"],
    ["", "S", '36" wide'],
  ]);
  expect(parseClipboard({ text: "one cell\r\n", html: "" })).toBeUndefined();
});
