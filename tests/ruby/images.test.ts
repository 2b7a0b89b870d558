import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { serviceFrom } from "~/model/field-types/media/image-services";
import { imageSources } from "~/model/field-types/media/image-sources";
import { appObject } from "../../scripts/ruby-liquid.ts";
import { PLUS, putField } from "../support/fields";
import { imagesIn, SERVICES, setService, sourcesOf } from "../support/images";
import { saved } from "../support/merchant";
import { done } from "../support/own-fields";
import { renderInRuby } from "../support/ruby";
import { newShop } from "../support/test-shop";
import { codeForField } from "../support/theme-code";

const CROPS = [undefined, "1:1", "3:4", "16:9"];
// With the addresses that a real store's Liquid gives.
const FILES = [
  ["files/wide.jpg", 7001, 2333, { x: 100, y: 0 }],
  ["files/tall_(1),a%20b.PNG", 999, 6007, { x: 7, y: 33 }],
  ["products/small.webp", 97, 55, undefined],
  ["files/exact.jpg", 640, 360, { x: 0, y: 100 }],
  ["files/drawing.svg", 300, 200, { x: 20, y: 20 }],
].map(([path, width, height, point], id) => ({ id, src: `//tea.example/cdn/shop/${path}?v=3`, width, height, point }));
const focalPoints = Object.fromEntries(FILES.flatMap(({ id, point }) => (point ? [[id, point]] : [])));

test("Shopify's own Liquid makes the app's addresses, in the block and in generated code", async () => {
  const shop = await newShop("empty", PLUS);
  saved(await setService(shop, SERVICES[0]));
  const keys = CROPS.map((_crop, index) => `picture_${index}`);
  for (const [index, crop] of CROPS.entries())
    done(await putField(shop, `custom.${keys[index]}`, { type: "media", rules: { crop, multiple: true } }));
  const codes = await Promise.all(keys.map(async (key) => (await codeForField(shop, `custom.${key}`)).liquid));
  const block = readFileSync("extensions/theme/blocks/references.liquid", "utf8");
  const copy = Object.entries(await shop.control("app-data"));
  const pictures = { type: "list.file_reference", value: FILES.map((file) => ({ ...file, media_type: "image" })) };

  const services = [undefined, ...SERVICES.map((input) => serviceFrom(input).service)];
  const jobs = services.flatMap((service) => {
    const app = appObject([...copy, ["focal-points", JSON.stringify(focalPoints)]]);
    app.metafields.global_fields["fields-product-en"].value.imageService = service;
    const data = {
      app,
      shop: {
        metafields: { global_fields: { image_service: { value: service }, focal_points: { value: focalPoints } } },
      },
      product: { handle: "green-tea", metafields: { custom: Object.fromEntries(keys.map((key) => [key, pictures])) } },
      request: { locale: { iso_code: "en" } },
      block: { settings: { reference_field: "", layout: "auto", in_html: true, reserved_height: 0 } },
    };
    return [block, codes.join("\n")].map((source) => ({ source, data }));
  });
  const printed = renderInRuby(jobs).map(imagesIn);

  for (const [index, service] of services.entries()) {
    const wanted = CROPS.flatMap((crop) =>
      FILES.map(({ id, src, width, height }) =>
        imageSources({ id: String(id), url: src, width, height }, crop, { service, focalPoints }),
      ),
    );
    expect(printed[2 * index]).toEqual(wanted.map(sourcesOf));
    expect(printed[2 * index + 1].filter(({ srcset }) => srcset)).toEqual(
      wanted.filter(({ shopifyUrl }) => shopifyUrl).map(sourcesOf),
    );
  }
});
