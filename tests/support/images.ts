import { crc32, deflateSync } from "node:zlib";
import { JSDOM } from "jsdom";
import { vi } from "vitest";
import { saved } from "./merchant";
import type { TestShop } from "./test-shop";

/** One of each kind. The template uses every placeholder. */
export const SERVICES = [
  { name: "twicpics", account: "tea.twic.pics" },
  { name: "cloudinary", account: "tea" },
  { name: "imgix", account: "tea.imgix.net" },
  {
    name: "template",
    template: "https://img.example.com/{width}x{height}/{path}?{query}&from={encoded_url}",
    cropTemplate:
      "https://img.example.com/{x},{y},{x_fraction},{y_fraction}/{left},{top},{crop_width},{crop_height}/{width}x{height}/{url}",
  },
  { name: "template", template: "https://img.example.com/{width}/{url}" },
];

/** A grey picture that gets lighter towards its right. */
export function png(width: number, height: number) {
  const chunk = (type: string, data: Buffer) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const line = Buffer.from([0, ...Array.from({ length: width }, (_unused, x) => (255 * x) / width)]);
  const pixels = deflateSync(Buffer.concat(Array(height).fill(line)));
  const start = Buffer.from("89504e470d0a1a0a", "hex");
  return Buffer.concat([start, chunk("IHDR", header), chunk("IDAT", pixels), chunk("IEND", Buffer.alloc(0))]);
}

/** As the image input does it. Gives an item of an image field's value. */
export async function uploadPng(shop: TestShop, filename: string, width: number, height: number) {
  const bytes = png(width, height);
  const staged = saved(await shop.act("stage-upload", { filename, mimeType: "image/png", size: bytes.length }));
  const body = new FormData();
  for (const { name, value } of staged.parameters) body.append(name, value);
  body.append("file", new Blob([bytes]));
  const { port, pathname, hostname } = new URL(staged.url);
  await fetch(`http://127.0.0.1:${port}${pathname}`, {
    method: "POST",
    body,
    headers: { "X-Forwarded-Host": hostname },
  });
  const id = saved(await shop.act("create-file", { resourceUrl: staged.resourceUrl }));
  const { url } = await vi.waitUntil(async () => saved(await shop.act("check-file", { id })), {
    timeout: 30_000,
    interval: 200,
  });
  return { id, url, alt: "", width, height };
}

export async function setService(shop: TestShop, value: object | null) {
  const { imageService } = await shop.page("/app/settings", "app.settings");
  return shop.act("set-image-service", { value, version: imageService.version });
}

export async function setPoint(shop: TestShop, id: string, to: object | null) {
  const from = saved(await shop.act("read-focal-points", {}))[id.split("/").at(-1)] ?? null;
  return shop.act("set-focal-point", { id, from, to });
}

export const sourcesOf = ({ url, srcset, width, height }) => ({ url, srcset, width, height });

/** Each image of some HTML, in the form of `sourcesOf`. */
export function imagesIn(html: string) {
  return [...JSDOM.fragment(html).querySelectorAll("img")].map((image) => ({
    url: image.getAttribute("src"),
    srcset: image.getAttribute("srcset"),
    width: Number(image.getAttribute("width")),
    height: Number(image.getAttribute("height")),
  }));
}
