import { isObject, type Json, type JsonObject } from "~/model/base/json";
import { textAt } from "../shared/json-form";

/** `id` marks a file in Shopify, whose address and size are looked up afresh. `original` is Accentuate's object. */
export type MediaItem = { alt: string } & Partial<{
  id: string;
  url: string;
  width: number;
  height: number;
  original: JsonObject;
}>;

const FILE_ID = /^gid:\/\/shopify\/MediaImage\/\d{1,18}$/;
const ADDRESS = /^(https?:)?\/\/[^\s"'<>]+$/i;
const SIZE_SUFFIX = /\?(\d+)x(\d+)$/;

function sizeOf(width: string | undefined, height: string | undefined): Partial<MediaItem> {
  const size = { width: Number(width), height: Number(height) };
  return Object.values(size).every((side) => Number.isSafeInteger(side) && side > 0) ? size : {};
}

/** Takes the app's own form, a file's id, and both of Accentuate's forms. */
export function parseItem(input: Json): MediaItem | undefined {
  if (typeof input === "string") {
    if (FILE_ID.test(input)) return { id: input, alt: "" };
    const [, width, height] = SIZE_SUFFIX.exec(input) ?? [];
    return ADDRESS.test(input) ? { url: input.replace(SIZE_SUFFIX, ""), alt: "", ...sizeOf(width, height) } : undefined;
  }
  if (!isObject(input)) return undefined;
  const id = textAt(input, "id");
  const url = textAt(input, "url") || textAt(input, "src");
  const original = "src" in input ? input : input.original;
  if (!(url ? ADDRESS.test(url) : FILE_ID.test(id))) return undefined;
  return {
    ...(FILE_ID.test(id) && { id }),
    ...(url && { url }),
    alt: textAt(input, "alt"),
    ...sizeOf(textAt(input, "width"), textAt(input, "height")),
    ...(isObject(original) && { original }),
  };
}

export function filenameOf({ url = "" }: MediaItem): string {
  return (
    url
      .replace(/[?#].*/, "")
      .split("/")
      .at(-1) ?? ""
  );
}

export function toMediaV1({ url = "", width, height }: MediaItem): string {
  // The suffix is the whole query in this form, and Shopify's own query only busts caches.
  return width && height
    ? `${url.replace(/\?v=\d+$/, "")}${/\?(?!v=\d+$)/.test(url) ? "" : `?${width}x${height}`}`
    : url;
}

export function toMediaV2(item: MediaItem): JsonObject {
  const { id, url = "", alt, width, height, original } = item;
  if (original) return textAt(original, "alt") === alt ? original : { ...original, alt };
  const size = width && height ? { width, height, aspect_ratio: width / height } : undefined;
  return {
    ...(id && { id }),
    src: url,
    original_src: url,
    filename: filenameOf(item),
    media_type: "image",
    alt,
    ...size,
  };
}
