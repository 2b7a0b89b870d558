import { beforeAll, describe, expect, test } from "vitest";
import { printedBlocks } from "../support/blocks";
import { defineMetaobject, upsertEntry } from "../support/custom-data";
import { listen } from "../support/events";
import { PLUS, putField, putValues } from "../support/fields";
import { imagesIn, SERVICES, setPoint, setService, sourcesOf, uploadPng } from "../support/images";
import {
  activity,
  define,
  defineReferenceField,
  field,
  point,
  saved,
  section,
  setRows,
  setValue,
} from "../support/merchant";
import { done } from "../support/own-fields";
import { newShop } from "../support/test-shop";
import { codeForField, codeForGlobal } from "../support/theme-code";
import { dryRun, exported, imported } from "../support/transfer";
import { setLanguages, translate } from "../support/translations";

const [, CLOUDINARY, IMGIX] = SERVICES;
const POINT = { x: 80, y: 0 };
const image = (name: string, rules = {}, details = {}) => field(name, { type: "media", rules, ...details });

async function undoLast(shop) {
  const [{ id }] = (await shop.api("changes")).changes;
  const { job } = await shop.api(`changes/${id}/undo`, { method: "POST" });
  if (job) expect((await shop.finished(job)).status).toBe("done");
}

describe.each(["native", "accentuate"])("in %s syntax", (syntax) => {
  let shop, photo;
  const served = async () => {
    const { values } = (await shop.proxy()).sections.looks[0];
    const own = (await shop.proxy("/values?product=green-tea")).product["green-tea"];
    return [own["custom.whole"], own["custom.tall"], values.whole, values.square];
  };
  const printed = async () => imagesIn((await printedBlocks(shop)).at(-1).innerHTML);
  const generated = async () => {
    const own = await Promise.all(["custom.whole", "custom.tall"].map((key) => codeForField(shop, key)));
    return [...own, await codeForGlobal(shop, "looks")].map(({ liquid }) => liquid).join("\n");
  };

  beforeAll(async () => {
    shop = await newShop("empty", PLUS);
    saved(await shop.act("set-syntax", { value: syntax }));
    photo = await uploadPng(shop, "photo.png", 701, 333);
    saved(await define(shop, section("looks", [field("title"), image("whole"), image("square", { crop: "1:1" })])));
    saved(await setRows(shop, "looks", [{ title: "Spring", whole: [photo], square: [photo] }]));
    saved(await defineReferenceField(shop, {}));
    saved(await point(shop, "green-tea", { "custom.picks": [{ section: "looks" }] }));
    done(await putField(shop, "custom.whole", { type: "media" }));
    done(await putField(shop, "custom.tall", { type: "media", rules: { crop: "3:4" } }));
    done(await putValues(shop, "green-tea", { "custom.whole": [photo], "custom.tall": [photo] }));
    await shop.addBlock("product", "references", { in_html: "true", layout: "plain" });
  });

  test("every reader gives the same addresses, pasted Liquid follows, and no value changes", async () => {
    const stored = async () => [await shop.metafields(), await shop.metafields("green-tea")];
    const before = { stored: await stored(), served: await served(), printed: await printed() };
    const plainCode = await generated();
    expect(plainCode).not.toContain("image_service");

    saved(await setPoint(shop, photo.id, POINT));
    const code = await generated();
    expect((await served())[3].url).toContain("crop=region&crop_left=368&crop_top=0&crop_width=333&crop_height=333");
    expect(await printed()).toEqual((await served()).map(sourcesOf));
    expect((await shop.liquid(code, "green-tea")).match(/object-position: 80% 0%/g)).toHaveLength(2);

    // Each service is held to the app's addresses in Shopify's own Liquid too, which costs less.
    for (const service of syntax === "native" ? SERVICES.slice(2) : [CLOUDINARY]) {
      saved(await setService(shop, service));
      const images = await served();
      const hasService = images.map(({ url }) => url.startsWith("https://"));
      const crops = service !== SERVICES.at(-1);
      expect(hasService).toEqual([true, crops, true, crops]);
      expect(await printed()).toEqual(images.map(sourcesOf));
      const ofService = (list) => list.filter((_image, index) => hasService[index]);
      expect(ofService(imagesIn(await shop.liquid(code, "green-tea")))).toEqual(ofService(images).map(sourcesOf));
    }

    const { card } = await codeForGlobal(shop, "looks");
    const [icon] = imagesIn(await shop.liquid(`{% assign card_product = product %}${card}`, "green-tea"));
    expect(icon.srcset).toMatch(/^https:\S+[_/]48\/\S+ 48w$/);
    const preview = saved(await shop.act("preview-references", { references: [{ section: "looks" }] }));
    expect(imagesIn(preview).map(({ url }) => url.startsWith(photo.url))).toEqual([true, true]);
    expect(preview).not.toContain("https://");

    saved(await setService(shop, null));
    saved(await setPoint(shop, photo.id, null));
    expect({ stored: await stored(), served: await served(), printed: await printed() }).toEqual(before);
    expect(imagesIn(await shop.liquid(code, "green-tea"))).toEqual(imagesIn(await shop.liquid(plainCode, "green-tea")));
  });
});

describe("a shop with a banner", () => {
  let shop, photo;
  const banner = async (query = "") => (await shop.proxy(`/config${query}`)).fields.banner;
  beforeAll(async () => {
    shop = await newShop("empty", PLUS);
    photo = await uploadPng(shop, "photo.png", 400, 200);
    saved(await define(shop, image("banner", { crop: "1:1" })));
    saved(await setValue(shop, "banner", [{ ...photo, alt: "Tea" }]));
  });

  test("a translated image follows both settings, and Undo takes each back", async () => {
    await setLanguages(shop, "en", "fr");
    await translate(shop, "banner", [{ ...photo, alt: "Thé" }]);
    const before = await banner("?locale=fr");
    saved(await setPoint(shop, photo.id, POINT));
    const focused = await banner("?locale=fr");
    expect(focused).toMatchObject({ alt: "Thé", focalPoint: { x: 60, y: 0 } });
    expect((await activity(shop)).entries[0].title).toBe("photo.png: Focal point changed");
    await undoLast(shop);
    expect(await banner("?locale=fr")).toEqual(before);

    saved(await setService(shop, IMGIX));
    expect(await banner("?locale=fr")).toMatchObject({ url: expect.stringContaining("imgix"), shopifyUrl: before.url });
    expect((await shop.api("changes")).changes[0].summary).toBe("Image service changed");
    await undoLast(shop);
    expect(await banner("?locale=fr")).toEqual(before);
  });

  test("going back to a version of the service leaves the focal points alone", async () => {
    saved(await setService(shop, CLOUDINARY));
    const [{ id }] = (await activity(shop)).entries;
    saved(await setPoint(shop, photo.id, POINT));
    saved(await setService(shop, IMGIX));
    saved(await shop.act("restore-version", { id, side: "before" }, {}));
    expect((await banner()).url).toMatch(/^http:.*crop=region/);
  });

  test("a save is refused if it is invalid, or based on what has changed since", async () => {
    const { version } = (await shop.page("/app/settings", "app.settings")).imageService;
    expect(await setService(shop, { name: "template", template: "javascript:1" })).toMatchObject({
      errors: { template: expect.stringContaining("https://") },
    });
    saved(await setService(shop, IMGIX));
    saved(await setPoint(shop, photo.id, POINT));
    const statuses = [
      await shop.act("set-image-service", { value: CLOUDINARY, version }),
      await shop.act("set-image-service", { value: IMGIX, version }),
      await shop.act("set-focal-point", { id: photo.id, from: null, to: { x: 1, y: 1 } }),
      await shop.act("set-focal-point", { id: photo.id, from: null, to: POINT }),
      await shop.act("set-focal-point", { id: "gid://shopify/MediaImage/1", from: null, to: POINT }),
    ].map(({ status }) => status);
    expect(statuses).toEqual(["conflict", "saved", "conflict", "saved", "invalid"]);
  });

  test("a set-up carries the points by file name, and a service that can read another store's files", async () => {
    saved(await setPoint(shop, photo.id, POINT));
    saved(await setService(shop, IMGIX));
    const other = await newShop("empty", PLUS);
    await uploadPng(other, "photo.png", 400, 200);
    const file = await exported(shop, "setup", "json");
    expect(JSON.stringify(await dryRun(other, "setup", file))).toContain("reads the other store's files");

    saved(await setService(shop, CLOUDINARY));
    expect(await imported(other, "setup", await exported(shop, "setup", "json"))).toMatchObject({ status: "done" });
    const [original, copy] = [await banner(), (await other.proxy()).fields.banner];
    expect(copy.url.split("/http")[0]).toBe(original.url.split("/http")[0]);
    expect(copy.focalPoint).toEqual(original.focalPoint);

    expect(await imported(shop, "setup", file)).toMatchObject({ status: "done" });
    expect((await banner()).url).toContain("imgix");
  });

  test("the image in a product's entry follows the service, and a webhook hears what a change reaches", async () => {
    await defineMetaobject(shop, "look", [{ key: "picture", type: "file_reference" }], {
      access: { storefront: "PUBLIC_READ" },
    });
    const id = await upsertEntry(shop, "look", "spring", { picture: photo.id });
    done(await putField(shop, "custom.look", { type: "metaobject", rules: { metaobjectType: "look" } }));
    done(await putValues(shop, "green-tea", { "custom.look": [{ id, handle: "spring" }] }));
    const address = async () =>
      (await shop.proxy("/values?product=green-tea")).product["green-tea"]["custom.look"].fields.picture.url;
    saved(await setService(shop, null));
    expect(await address()).toBe(`${photo.url}&width=400`);
    const site = await listen(shop);
    saved(await setService(shop, IMGIX));
    expect(await address()).toContain("imgix");
    await site.caughtUp();
    expect((await site.events()).at(-1).names).toEqual(["banner"]);
  });

  test("a private image's point shows nowhere", async () => {
    const secret = await uploadPng(shop, "secret.png", 40, 20);
    saved(await define(shop, image("draft", { crop: "1:1" }, { private: true })));
    saved(await setValue(shop, "draft", [secret]));
    done(await putField(shop, "custom.tall", { type: "media", rules: { crop: "3:4" } }));
    done(await putValues(shop, "green-tea", { "custom.tall": [photo] }));
    await shop.addBlock("product", "references", { in_html: "true" });
    saved(await setPoint(shop, secret.id, { x: 13, y: 17 }));
    const answers = await Promise.all(
      ["/config?include=definitions", "/values?product=green-tea"].map((path) => shop.proxy(path)),
    );
    const everything = JSON.stringify(answers) + (await printedBlocks(shop)).at(-1).outerHTML;
    expect(everything).toContain("photo.png");
    expect(everything).not.toMatch(new RegExp(`secret|\\b${secret.id.split("/").at(-1)}\\b|"x":13`));
    expect(JSON.stringify(await shop.control("app-data"))).not.toContain("secret");
  });
});
