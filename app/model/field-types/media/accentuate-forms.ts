import { isObject, mapValues, type Json, type JsonObject } from "~/model/base/json";
import { textAt } from "../shared/json-form";
import { mediaTypeOf, mimeTypeOf, pathOf } from "./file-kinds";
import { filenameOf, type MediaItem } from "./media-item";

export function toMediaV1({ url = "", width, height }: Omit<MediaItem, "alt">): string {
  // The suffix is the whole query in this form, and Shopify's own query only busts caches.
  return width && height
    ? `${url.replace(/\?v=\d+$/, "")}${/\?(?!v=\d+$)/.test(url) ? "" : `?${width}x${height}`}`
    : url;
}

/** An address that themes can append options such as `w_200` to. Only Accentuate's own service acts on them. */
export function withOptions(url: string): string {
  const service = /^(.*?\/\/)(?:cdn|original)(\.accentuate\.io\b[^/]*)/.exec(url);
  if (service) return `${service[1] ?? ""}images${service[2] ?? ""}/?image=${encodeURIComponent(url)}&c_options=`;
  return `${url.replace(/#.*/, "")}${url.includes("?") ? "" : "?"}&c_options=`;
}

/** Themes put an id into element ids, so each file needs its own. */
function numberFor(url: string): number {
  return Array.from(url).reduce((hash, character) => (hash * 31 + character.charCodeAt(0)) % 2 ** 40, 0);
}

function describe(item: MediaItem, model: JsonObject): JsonObject {
  const { id, url = "", width = null, height = null } = item;
  const filename = filenameOf(item);
  const mimeType = mimeTypeOf(url);
  // What `key` means isn't documented. It is kept, unless it is or was a part of the other file's address.
  const key = textAt(model, "key");
  const isOwnKey = key === "" || /\/.*\.\w+$/.test(key) || (/[./]/.test(key) && textAt(model, "src").includes(key));
  return {
    id: id ?? numberFor(url),
    scope: model.scope ?? "shop",
    key: isOwnKey ? pathOf(url) : key,
    src: url,
    original_src: url,
    cloudinary_src: withOptions(url),
    filename,
    handle: filename
      .replace(/\.[^.]*$/, "")
      .toLowerCase()
      .replaceAll(/(%[\da-f]{2}|[^a-z\d])+/g, "-"),
    mime_type: mimeType,
    media_type: mediaTypeOf(mimeType),
    width,
    height,
    aspect_ratio: width && height && width / height,
  };
}

/** It has every property of `example`, a value that the field holds already. Those that the app can't know are null. */
export function toMediaV2(item: MediaItem, example: Json | undefined): JsonObject {
  const { url, alt, original } = item;
  const model = [example].flat().find(isObject) ?? {};
  const described = describe(item, model);
  const known = mapValues(model, (_value, name) => described[name] ?? null);
  // An API client may change the address and send back the rest, which is then about another file.
  const isSameFile = original && textAt(original, "src") === url;
  if (!isSameFile) return { ...known, ...described, alt };
  return {
    ...(example === undefined ? described : known),
    ...original,
    ...(textAt(original, "alt") !== alt && { alt }),
  };
}
