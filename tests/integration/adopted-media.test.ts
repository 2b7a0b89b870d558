import { expect, test } from "vitest";
import { copyImages } from "../support/legacy";
import { adoptAsPublic, openAccount, openValues, putGlobal, saved, undoChange, withCell } from "../support/merchant";
import { newShop, type TestShop } from "../support/test-shop";
import { codeForGlobal, textsIn } from "../support/theme-code";
import { imported } from "../support/transfer";

/** Asks the sandbox for what a browser would find at an address. */
async function statusOf(shop: TestShop, address: string) {
  const { hostname, pathname, search } = new URL(address);
  return (await shop.sandbox(pathname + search, undefined, { "X-Forwarded-Host": hostname })).status;
}

/** The sandbox theme's page that is built from references by index. Each of its files must load. */
async function aboutPage(shop: TestShop) {
  const html = /<div class="blocks page">.*?<\/div>/s.exec(await (await shop.sandbox("/pages/about")).text())[0];
  const addresses = [...html.matchAll(/(?:src|href)="([^"]*)"/g)].map(([, address]) =>
    address.replaceAll("&amp;", "&"),
  );
  expect(await Promise.all(addresses.map((address) => statusOf(shop, address)))).toEqual([200, 200, 200]);
  return { html, texts: textsIn(html), hosts: addresses.map((address) => new URL(address).hostname) };
}

const fileCount = async (shop: TestShop) =>
  (await shop.graphql("{ files(first: 50, sortKey: ID) { nodes { id } } }")).files.nodes.length;

test("a page built by index is the same after adoption, and right after edits, a reorder, the image copy and its undo", async () => {
  const shop = await newShop("legacy");
  const before = await aboutPage(shop);
  expect(before.texts).toEqual(
    expect.arrayContaining(["Milled since 1921", "Worth the detour. (Jonas)", "Visit the tea room", "Our price list"]),
  );
  await adoptAsPublic(shop);
  expect(await aboutPage(shop)).toEqual(before);

  const banner = await openValues(shop, "banner");
  saved(await banner.save(withCell(banner.rows, 0, { banner: "A century of tea" })));
  const edited = await aboutPage(shop);
  expect(edited.html).toBe(before.html.replace("Milled since 1921", "A century of tea"));
  for (const name of ["banner", "quote", "faq"]) {
    const { rows, save } = await openValues(shop, name);
    saved(await save(rows.toReversed(), {}));
  }
  expect([await shop.json("globals.banner"), await aboutPage(shop)]).toEqual([
    ["Visit the tea room", "A century of tea"],
    edited,
  ]);

  expect((await shop.act("copy-images", {})).question.notes.join()).toMatch(
    /every file.*w_200, will stop having an effect/,
  );
  const stored = await shop.metafields();
  const { job, summary } = await copyImages(shop);
  expect([job.status, summary]).toEqual(["done", "Copied 13 of 13 files to Shopify's Files."]);
  expect(await aboutPage(shop)).toMatchObject({ texts: edited.texts, hosts: Array(3).fill("cdn.localhost") });
  expect(JSON.stringify(await shop.metafields())).not.toContain("accentuate.io");
  expect((await shop.proxy()).sections.banner[0].values.banner_image.srcset).toContain("width=160");
  expect((await openAccount(shop)).fileCount).toBe(0);

  await undoChange(shop, job.id);
  for (const name of ["banner_image", "download_file", "feature_icon"])
    expect(await shop.json(`globals.${name}`)).toEqual(JSON.parse(stored[`globals.${name}`].value));
  const files = await fileCount(shop);
  await copyImages(shop);
  expect([await fileCount(shop), (await openAccount(shop)).fileCount]).toEqual([files, 0]);
});

test("the copy finds addresses in any value, and one that fails is reported, kept and can be tried again", async () => {
  const shop = await newShop("empty");
  const at = (name: string) => `https://cdn.accentuate.io/1/2/${name}`;
  const resized = `https://images.accentuate.io/?image=${encodeURIComponent(at("tin-1.png?v=0"))}&amp;c_options=w_300`;
  const story = (image: string, link: string) =>
    `<p onclick="a()"><img src="${image}"> See ${link}. https://help.accentuate.io/a.pdf</p>`;
  const values = {
    story: story(resized, at("terms(2).pdf")),
    logo: `${at("tin-1.png")}?400x400`,
    lost: at("missing.png"),
  };
  for (const [name, value] of Object.entries(values)) await shop.write(`globals.${name}`, value, { type: "string" });
  await adoptAsPublic(shop);
  const { job, summary, items } = await copyImages(shop);
  expect(summary).toContain("Copied 2 of 3 files");
  expect(items).toMatchObject([{ key: "Lost", before: values.lost, message: "The file could not be downloaded." }]);
  const after = await shop.metafields();
  const [image, link] = after["globals.story"].value.match(/http:\/\/cdn\.localhost.*?\?v=1/g);
  expect(["story", "logo", "lost"].map((name) => after[`globals.${name}`].value)).toEqual([
    story(image, link),
    image.replace("v=1", "400x400"),
    values.lost,
  ]);

  await shop.write("globals.lost", at("found.png"), { type: "string" });
  expect((await shop.finished(saved(await shop.act("retry-job", { id: job.id })))).items.failed).toBe(0);
  expect(await statusOf(shop, (await shop.metafields())["globals.lost"].value)).toBe(200);
  await undoChange(shop, job.id);
  expect((await shop.metafields())["globals.story"].value).toBe(values.story);
});

test("however an image is replaced, it has every property that the stored ones had, and loads with options appended", async () => {
  const shop = await newShop("legacy");
  const column = (await shop.json("globals.banner_image")).map(([image]) => [{ ...image, focal_point: "top" }]);
  await shop.write("globals.banner_image", column, { type: "json_string" });
  await adoptAsPublic(shop);
  const [organic, vegan, fairTrade] = (
    await shop.graphql("{ files(first: 3, sortKey: ID) { nodes { id ... on MediaImage { image { url } } } } }")
  ).files.nodes;
  const rows = (await shop.api("globals/banner")).value;
  const put = (image) => putGlobal(shop, "banner", withCell(rows, 0, { banner_image: image }));
  const sheet = (cell: string) =>
    imported(shop, "section:banner", `_key,banner_image\n${rows[0].key},"${cell.replaceAll('"', '""')}"`);
  const ways = [
    ["organic", () => put(organic.id)],
    ["vegan", () => put([{ ...rows[0].values.banner_image[0], url: vegan.image.url }])],
    ["fair-trade", () => put([{ src: fairTrade.image.url }])],
    ["organic", () => sheet("organic.svg")],
    ["vegan", () => sheet(JSON.stringify([{ id: vegan.id }]))],
    ["mug-9", () => sheet(`http://cdn.localhost:${shop.port}/pictures/mug-9.svg`)],
    ["mug-8", () => sheet("https://cdn.accentuate.io/1/2/mug-8.svg")],
  ];
  for (const [handle, write] of ways) {
    await write();
    const [[image]] = await shop.json("globals.banner_image");
    expect(Object.keys(image).sort()).toEqual(Object.keys(column[0][0]).sort());
    expect(image).toMatchObject({
      handle,
      filename: `${handle}.svg`,
      scope: "shop",
      mime_type: "image/svg+xml",
      media_type: "image",
      key: expect.stringContaining(handle),
      cloudinary_src: expect.stringMatching(`${handle}.*&c_options=$`),
    });
    expect(await statusOf(shop, `${image.cloudinary_src}w_200,c_fill`)).toBe(200);
  }
  expect((await put("gid://shopify/MediaImage/1")).body.error.message).toContain("no such image");
});

test("a file that isn't an image is a link in Liquid and the proxy, and can be replaced by another", async () => {
  const shop = await newShop("legacy");
  await shop.write(
    "acf_settings.global",
    { fields: [...(await shop.json("acf_settings.global")).fields, { name: "terms", type: "media" }] },
    { type: "json_string" },
  );
  await shop.write("globals.terms", "https://cdn.accentuate.io/1/2/terms.PDF", { type: "string" });
  await adoptAsPublic(shop);
  await imported(shop, "section:download", "download_title,download_file\nBrewing,brewing-guide.txt");
  const printed = async (name: string) => shop.liquid((await codeForGlobal(shop, name)).liquid);
  const html = (await printed("download")) + (await printed("terms"));
  expect([html.includes("<img"), [...html.matchAll(/<a href="http[^>]*>(.*?)</g)].map(([, text]) => text)]).toEqual([
    false,
    ["price-list.pdf", "brewing-guide.txt", "terms.PDF"],
  ]);
  expect(await printed("banner")).toContain("<img");
  const { fields, sections } = await shop.proxy();
  expect(
    [fields.terms, ...sections.download.map(({ values }) => values.download_file)].map(({ type }) => type),
  ).toEqual(["file", "file", "file"]);
});
