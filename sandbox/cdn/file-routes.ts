import { randomUUID } from "node:crypto";
import express, { Router } from "express";
import { originOf, type Platform } from "../platform.ts";
import { fileStatus, filesOf } from "../shops/files.ts";
import { numericId, type ShopData, type ShopFile } from "../shops/shop.ts";

interface Staged {
  shop: string;
  filename: string;
  mimeType: string;
  bytes?: Buffer;
}

const MAX_UPLOAD = "101mb";
const staged = new Map<string, Staged>();

export function fileUrl(platform: Pick<Platform, "port">, shop: ShopData, { id, filename }: ShopFile): string {
  return `${originOf(platform, "cdn")}/s/files/${shop.name}/${numericId(id)}/${encodeURIComponent(filename)}?v=1`;
}

export function stageUpload(platform: Platform, upload: Staged): object {
  const key = `tmp/${randomUUID()}`;
  staged.set(key, upload);
  const url = `${originOf(platform, "cdn")}/uploads`;
  const parameters = Object.entries({ "Content-Type": upload.mimeType, key }).map(([name, value]) => ({ name, value }));
  return { url, resourceUrl: `${url}/${key}`, parameters };
}

export function takeUpload(shop: ShopData, resourceUrl: string): Required<Staged> | undefined {
  const key = resourceUrl.slice(resourceUrl.lastIndexOf("tmp/"));
  const upload = staged.get(key);
  if (upload?.shop !== shop.name || !upload.bytes) return undefined;
  staged.delete(key);
  return { ...upload, bytes: upload.bytes };
}

type Size = Record<"width" | "height", number>;

/** The part of the original that `crop=region` keeps, in its pixels. Otherwise all of it. */
function regionIn(size: Size, query: URLSearchParams): Size & Record<"left" | "top", number> {
  if (query.get("crop") !== "region") return { left: 0, top: 0, ...size };
  const given = (name: string): number => Number(query.get(`crop_${name}`));
  return { left: given("left"), top: given("top"), width: given("width"), height: given("height") };
}

/** In place of resampling, an SVG of the size that Shopify would serve, around the original. It is never larger. */
export function resized(
  { content, mimeType }: Pick<ShopFile, "content" | "mimeType">,
  size: Size,
  query: URLSearchParams,
): string {
  const wanted = Number(query.get("width"));
  const region = regionIn(size, query);
  const ratio = query.has("crop") ? wanted / Number(query.get("height")) : size.width / size.height;
  const width = Math.round(Math.min(wanted, region.width, region.height * ratio));
  const box = `width="${width}" height="${Math.round(width / ratio)}"`;
  const view = `viewBox="${region.left} ${region.top} ${region.width} ${region.height}" preserveAspectRatio="xMidYMid slice"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${box} ${view}><image width="${size.width}" height="${size.height}" href="data:${mimeType};base64,${content}"/></svg>`;
}

async function receive(contentType: string, body: Buffer<ArrayBuffer>): Promise<boolean> {
  const entries = [...(await new Response(body, { headers: { "Content-Type": contentType } }).formData())];
  const fields = new Map(entries);
  const [name, file] = entries.at(-1) ?? [];
  const upload = staged.get(fields.get("key") as string);
  // The storage behind Shopify ignores whatever follows the file.
  if (!upload || name !== "file" || !(file instanceof File) || fields.get("Content-Type") !== upload.mimeType)
    return false;
  upload.bytes = Buffer.from(await file.arrayBuffer());
  return true;
}

export function fileRoutes(platform: Platform): Router {
  return Router()
    .post("/uploads", express.raw({ type: "multipart/form-data", limit: MAX_UPLOAD }), (request, response, next) => {
      receive(request.get("Content-Type") ?? "", request.body as Buffer<ArrayBuffer>).then(
        (isTaken) => response.sendStatus(isTaken ? 201 : 400),
        next,
      );
    })
    .get("/s/files/:shop/:id/:filename", (request, response) => {
      const shop = platform.shops.get(request.params.shop);
      const file = shop && filesOf(shop).find(({ id }) => String(numericId(id)) === request.params.id);
      if (!file || fileStatus(file) !== "READY") return response.sendStatus(404);
      const query = new URL(request.url, "http://cdn").searchParams;
      response.set("Content-Security-Policy", "sandbox");
      if (file.size && query.has("width")) return response.type("svg").send(resized(file, file.size, query));
      return response.type(file.mimeType).send(Buffer.from(file.content, "base64"));
    });
}
