import { isObject, type Json, type JsonObject } from "~/model/base/json";
import { lastPartOf, type ResourceSummary } from "~/model/base/resource";
import { textAt } from "../shared/json-form";
import { mediaTypeOf, mimeTypeOf, pathOf } from "./file-kinds";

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

/** Such a metafield holds only files' ids, so an image's alt text is that of its file. */
export function isFileReference(metafieldType: string | undefined): boolean {
  return metafieldType?.endsWith("file_reference") ?? false;
}

export function filenameOf({ url = "" }: MediaItem): string {
  return lastPartOf(pathOf(url));
}

/** As the merchant named the file, without an address's escapes. */
export function readableName(item: MediaItem): string {
  try {
    return decodeURIComponent(filenameOf(item));
  } catch {
    return filenameOf(item);
  }
}

/** Accentuate's media fields hold documents and videos too. */
export function isImage({ id, url = "", original }: MediaItem): boolean {
  const stated = textAt(original, "src") === url ? original : undefined;
  const mimeType = textAt(stated, "mime_type") || mimeTypeOf(url);
  return id !== undefined || (textAt(stated, "media_type") || mediaTypeOf(mimeType)) === "image";
}

export function itemForFile({ id, url = "", file }: ResourceSummary): MediaItem | undefined {
  return parseItem({ id, url, ...file });
}

/** The translation of one of `items`: the same file, or else the one in its place, if the file there was replaced. */
export function counterpartOf(items: MediaItem[], index: number, translated: MediaItem[]): MediaItem | undefined {
  const isSame = (a: MediaItem, b: MediaItem | undefined): boolean =>
    a.id && b?.id ? a.id === b.id : a.url === b?.url;
  const inPlace = items.length === translated.length ? translated[index] : undefined;
  return (
    translated.find((other) => isSame(other, items[index])) ??
    (items.some((item) => isSame(item, inPlace)) ? undefined : inPlace)
  );
}
