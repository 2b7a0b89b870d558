import type { FocalPoint, ImageSettings } from "~/model/base/images";
import { own } from "~/model/base/json";
import { numericId } from "~/model/base/resource";
import { fillTemplate, sourceParts } from "./address-template";

export const WIDTHS = [160, 320, 480, 640, 960, 1280, 1920, 2560, 3840];
// The most that Shopify's CDN serves in either direction.
export const MAX_SIDE = 5760;

export const CROPS = ["1:1", "4:3", "3:4", "16:9"];
export const CENTER: FocalPoint = { x: 50, y: 50 };

/** A service may turn a drawing into pixels, or stop an animation. */
export const LEFT_WITH_SHOPIFY = ["svg", "gif"];

export interface Image {
  url: string;
  width: number;
  height: number;
}

/** In the original's pixels. */
export type Region = Record<"left" | "top" | "width" | "height", number>;

export type ImageSources = Image & {
  srcset: string;
  /** Where `url` is a service's. */
  shopifyUrl?: string;
  /** In the image as it is served, so after its crop. */
  focalPoint?: FocalPoint;
};

export function cropSides(crop: string | undefined): [across: number, down: number] | undefined {
  return crop && CROPS.includes(crop) ? (crop.split(":").map(Number) as [number, number]) : undefined;
}

/** The largest part that has this shape, with the point as near its middle as the edges allow. */
export function regionAround(image: Omit<Image, "url">, [across, down]: [number, number], point: FocalPoint): Region {
  const fit = (side: number, wanted: number): number => Math.max(1, Math.min(side, Math.floor(wanted)));
  const start = (side: number, length: number, percent: number): number =>
    Math.max(0, Math.min(side, Math.floor(((side * percent) / 50 + length) / 2)) - length);
  const width = fit(image.width, (image.height * across) / down);
  const height = fit(image.height, (image.width * down) / across);
  return { width, height, left: start(image.width, width, point.x), top: start(image.height, height, point.y) };
}

function shopifyTemplate(url: string, isCropped: boolean, hasPoint: boolean): string {
  const region = "region&crop_left={left}&crop_top={top}&crop_width={crop_width}&crop_height={crop_height}";
  const crop = isCropped ? `&height={height}&crop=${hasPoint ? region : "center"}` : "";
  return `${url}${url.includes("?") ? "&" : "?"}width={width}${crop}`;
}

export function isLeftWithShopify(url: string): boolean {
  return LEFT_WITH_SHOPIFY.includes(sourceParts(url).path.split(".").at(-1)?.toLowerCase() ?? "");
}

/** Shopify's Liquid prints 0 and 1 as `0.0` and `1.0`, and other engines don't. So neither is used. */
function fractionOf(percent: number): number {
  return Math.min(Math.max(percent, 1), 99) / 100;
}

/** A file in Shopify, cropped if asked, in widths that never exceed what the original has. */
export function imageSources(
  image: Image & { id?: string },
  crop: string | undefined,
  { service, focalPoints }: ImageSettings = {},
): ImageSources {
  const { id = "", url, width, height } = image;
  const shape = cropSides(crop);
  const [across, down] = shape ?? [width, height];
  const point = own(focalPoints, numericId(id));
  const { x, y } = point ?? CENTER;
  const region = regionAround(image, [across, down], { x, y });
  const values = {
    ...sourceParts(url),
    ...{ x, y, x_fraction: fractionOf(x), y_fraction: fractionOf(y) },
    ...{ left: region.left, top: region.top, crop_width: region.width, crop_height: region.height },
  };
  const ofShopify = shopifyTemplate(url, shape !== undefined, point !== undefined);
  const ofService = service && !isLeftWithShopify(url) ? service[shape ? "cropTemplate" : "template"] : undefined;

  const largest = Math.max(1, Math.min(width, MAX_SIDE, Math.floor((Math.min(height, MAX_SIDE) * across) / down)));
  const heightAt = (size: number): number => Math.max(1, Math.round((size * down) / across));
  const urlAt = (size: number, template = ofService ?? ofShopify): string =>
    fillTemplate(template, { ...values, width: size, height: heightAt(size) });
  const sizes = [...WIDTHS.filter((size) => size < largest), largest];
  const within = (side: number, percent: number, start: number, length: number): number =>
    Math.min(100, Math.max(0, Math.round((side * percent - start * 100) / length)));
  return {
    url: urlAt(largest),
    width: largest,
    height: heightAt(largest),
    srcset: sizes.map((size) => `${urlAt(size)} ${size}w`).join(", "),
    ...(ofService && { shopifyUrl: urlAt(largest, ofShopify) }),
    ...(point && {
      focalPoint: { x: within(width, x, region.left, region.width), y: within(height, y, region.top, region.height) },
    }),
  };
}
