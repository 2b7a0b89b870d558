import type { Request, Response } from "express";
import { originOf, type Platform } from "../platform.ts";
import { measure } from "../shops/files.ts";
import { resized } from "./file-routes.ts";
import { drawIcon, drawPicture } from "./pictures.ts";

// Stands for Accentuate's CDN, under its own hosts and the same with `.localhost` added. It makes up every file.

const HOST = /^(cdn|original|images|cld)\.accentuate\.io(\.localhost)?$/;
const PDF =
  "%PDF-1.1\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 200]>>endobj\ntrailer<</Root 1 0 R>>\n%%EOF\n";

export function isAccentuateHost(hostname: string): boolean {
  return HOST.test(hostname);
}

/** Nothing for a name with "missing" in it, or one that is neither an image's nor a PDF's. */
export function accentuateFile({ pathname }: URL): { mimeType: string; bytes: Buffer } | undefined {
  const [, name = "", extension] = /([^/]*)\.(svg|png|jpe?g|gif|webp|pdf)$/i.exec(pathname) ?? [];
  if (!extension || name.includes("missing")) return undefined;
  if (extension.toLowerCase() === "pdf") return { mimeType: "application/pdf", bytes: Buffer.from(PDF) };
  const picture = drawIcon(`${name}.svg`) ?? drawPicture(name) ?? drawPicture("tin-0") ?? "";
  return { mimeType: "image/svg+xml", bytes: Buffer.from(picture) };
}

/** A file as Accentuate's Media v2 field stores it. */
export function mediaObject(
  platform: Pick<Platform, "port">,
  id: number,
  scope: string,
  filename: string,
  alt: string,
): object {
  const key = `${id}/1625000000000/${filename}`;
  const at = (host: string): string => originOf(platform, `${host}.accentuate.io`);
  const src = `${at("cdn")}/${key}?v=0`;
  const { mimeType, bytes } = accentuateFile(new URL(src)) ?? {};
  const size = bytes && measure(bytes);
  return {
    id,
    scope,
    key,
    src,
    original_src: `${at("original")}/${key}?v=0`,
    cloudinary_src: `${at("images")}/?image=${encodeURIComponent(src)}&c_options=`,
    filename,
    handle: filename.replace(/\.\w+$/, ""),
    mime_type: mimeType,
    media_type: size ? "image" : "pdf",
    alt,
    width: size?.width ?? null,
    height: size?.height ?? null,
    aspect_ratio: size ? size.width / size.height : null,
  };
}

export function serveAccentuateFile(request: Request, response: Response): void {
  const url = new URL(request.url, "http://cdn");
  const file = accentuateFile(URL.parse(url.searchParams.get("image") ?? "") ?? url);
  const size = file && measure(file.bytes);
  const width = /\bw_(\d+)/.exec(url.searchParams.get("c_options") ?? "")?.[1];
  if (!file) response.sendStatus(404);
  else if (size && width)
    response
      .type("svg")
      .send(resized({ ...file, content: file.bytes.toString("base64") }, size, new URLSearchParams({ width })));
  else response.type(file.mimeType).send(file.bytes);
}
