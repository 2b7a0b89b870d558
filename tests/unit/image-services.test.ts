import { expect, test } from "vitest";
import { apply } from "~/model/content/edits/apply.server";
import { focalPointChanges, imageSettingsOf, TOO_MANY_POINTS } from "~/model/content/shop/image-settings";
import { readShopState, withChanges } from "~/model/content/shop/shop-state";
import { serviceFrom } from "~/model/field-types/media/image-services";
import { imageSources } from "~/model/field-types/media/image-sources";

const FILE = "https://cdn.shopify.com/s/files/1/0001/0002/files/tea.jpg?v=7";
const IMAGE = { id: "gid://shopify/MediaImage/5", url: FILE, width: 600, height: 300 };
const focalPoints = { 5: { x: 40, y: 10 } };
const ENCODED = encodeURIComponent(FILE);
const through = (name, account) => ({ service: serviceFrom({ name, account }).service, focalPoints });

test.each([
  [
    "twicpics",
    "https://tea.twic.pics/shop/",
    "https://tea.twic.pics/shop/files/tea.jpg?twic=v1/max=600&v=7",
    "https://tea.twic.pics/shop/files/tea.jpg?twic=v1/focus=40px10p/cover=300x300&v=7",
  ],
  [
    "cloudinary",
    "tea",
    `https://res.cloudinary.com/tea/image/fetch/c_limit,w_600/f_auto/q_auto/${ENCODED}`,
    `https://res.cloudinary.com/tea/image/fetch/c_crop,h_300,w_300,x_90,y_0/c_limit,w_300/f_auto/q_auto/${ENCODED}`,
  ],
  [
    "imgix",
    "tea.imgix.net",
    "https://tea.imgix.net/files/tea.jpg?w=600&fit=max&auto=format&v=7",
    "https://tea.imgix.net/files/tea.jpg?w=300&h=300&fit=crop&crop=focalpoint&fp-x=0.4&fp-y=0.1&auto=format&v=7",
  ],
])("%s gets its own form of address, and no drawing or animation", (name, account, plain, cropped) => {
  const settings = through(name, account);
  expect(imageSources(IMAGE, undefined, settings)).toMatchObject({ url: plain, shopifyUrl: `${FILE}&width=600` });
  expect(imageSources(IMAGE, "1:1", settings).url).toBe(cropped);
  for (const url of [FILE.replace("jpg", "svg"), FILE.replace("jpg", "GIF")])
    expect(imageSources({ ...IMAGE, url }, undefined, settings).url).toBe(`${url}&width=600`);
});

test.each([
  [{ x: 40, y: 10 }, 90, { x: 50, y: 10 }],
  [{ x: 5, y: 100 }, 0, { x: 10, y: 100 }],
  [{ x: 100, y: 0 }, 300, { x: 100, y: 0 }],
])("Shopify's crop around %o stays inside the image", (point, left, focalPoint) => {
  expect(imageSources(IMAGE, "1:1", { focalPoints: { 5: point } })).toMatchObject({
    url: `${FILE}&width=300&height=300&crop=region&crop_left=${left}&crop_top=0&crop_width=300&crop_height=300`,
    focalPoint,
  });
});

test.each([
  ["javascript:alert(1)//{url}{width}", /^Start with https/],
  ["http://a.example/{url}?w={width}", /^Start with https/],
  ["https://{path}/{width}", /^Start with https/],
  ["https://me:secret@a.example/{url}?w={width}", /^Start with https/],
  ['https://a.example/{url}?w={width}"onload="x', /^Remove the “"”/],
  ["https://a.example/{url}?w={width}&{{ shop.name }}", /^Remove the “{”/],
  ["https://a.example/{url}?w={width} 2x", /^Remove the space/],
  ["https://a.example/{url}?w={width},", /^Remove the “,”/],
  ["https://a.example/{url}?w={size}", /^\{size\} can't/],
  ["https://a.example/{url}?w={width}&x={x}", /^\{x\} can't/],
  ["https://a.example/?w={width}", /^Add \{url\}/],
  ["https://a.example/{path}", /^Add \{width\}/],
])("the template %s is refused", (template, message) => {
  expect(serviceFrom({ name: "template", template }).errors.template).toMatch(message);
});

test.each(["", "a.example/{url}", 'a.example"', "a example.com"])("the account “%s” is refused", (account) => {
  for (const name of ["twicpics", "cloudinary", "imgix"])
    expect(Object.keys(serviceFrom({ name, account }).errors)).toEqual(["account"]);
});

function stateWith(key: string, value: unknown) {
  const change = { namespace: "global_fields", key, type: "json", value: JSON.stringify(value) };
  return withChanges(readShopState("", new Map()), [change]);
}

test("what others have stored is not used unless it is valid, and is left alone", () => {
  const template = "javascript:{url}{width}";
  expect(imageSettingsOf(stateWith("image_service", { name: "imgix", template }))).toBeUndefined();
  const mixed = stateWith("focal_points", { 1: { x: "left" }, ...focalPoints });
  expect(imageSettingsOf(mixed)).toEqual({ focalPoints });
  expect(focalPointChanges(mixed, { 5: null })).toMatchObject([{ value: '{"1":{"x":"left"}}' }]);
  expect(() => focalPointChanges(stateWith("focal_points", [1]), focalPoints)).toThrow("can't be read");
});

test("a point that Shopify has no room for is refused, in a save and in an Undo", () => {
  const point = { x: 50, y: 50 };
  const points = Object.fromEntries(Array.from({ length: 3878 }, (_unused, index) => [10 ** 13 + index, point]));
  const full = withChanges(stateWith("focal_points", {}), focalPointChanges(stateWith("focal_points", {}), points));
  const file = String(2 * 10 ** 13);
  expect(() => focalPointChanges(full, { [file]: point })).toThrow(TOO_MANY_POINTS);
  const { after, left } = apply(full, [{ kind: "focal-point", file, from: null, to: point }]);
  expect([after === full, left]).toMatchObject([true, [{ reason: "unfit", message: TOO_MANY_POINTS }]]);
});
