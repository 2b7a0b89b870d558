import { own } from "~/model/base/json";

const MIME_TYPES: Record<string, string> = {
  ...Object.fromEntries(
    ["png", "jpeg", "gif", "webp", "avif", "heic", "bmp", "tiff"].map((name) => [name, `image/${name}`]),
  ),
  jpg: "image/jpeg",
  jfif: "image/jpeg",
  tif: "image/tiff",
  ico: "image/x-icon",
  svg: "image/svg+xml",
  mp4: "video/mp4",
  webm: "video/webm",
  mov: "video/quicktime",
  mp3: "audio/mpeg",
  wav: "audio/wav",
  pdf: "application/pdf",
  zip: "application/zip",
  txt: "text/plain",
  csv: "text/csv",
};

/** The common ones that aren't images. */
export const FILE_EXTENSIONS = [
  ...Object.keys(MIME_TYPES).filter((name) => !MIME_TYPES[name]?.startsWith("image")),
  "doc",
  "docx",
  "xls",
  "xlsx",
];

export function pathOf(url: string): string {
  return url.replace(/^(https?:)?\/\/[^/?#]*\/?|[?#].*/gi, "");
}

/** By the address's extension. One that has none, or is a script's, is taken for an image of unknown format. */
export function mimeTypeOf(url: string): string {
  const extension = /\.(?!php$|as[hp]x$)([a-z][a-z\d]*|7z)$/.exec(pathOf(url).toLowerCase())?.[1];
  return extension ? (own(MIME_TYPES, extension) ?? "application/octet-stream") : "image/*";
}

/** Accentuate's `media_type`. */
export function mediaTypeOf(mimeType: string): string {
  return /^(image|video|audio)(?=\/)|pdf$/.exec(mimeType)?.[0] ?? "file";
}
