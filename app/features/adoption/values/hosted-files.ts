import { isObject, mapValues, type Json } from "~/model/base/json";
import { contentOf, metafieldText, type Metafield } from "~/model/base/metafield";
import { withOptions } from "~/model/field-types/media/accentuate-forms";
import { pathOf } from "~/model/field-types/media/file-kinds";

// Addresses are in media fields, and also in links, HTML, Markdown and JSON. Punctuation after one isn't part of it.
const ADDRESS =
  /(?:https?:)?\/\/(?:cdn|original|images|cld)\.accentuate\.io\b[\w.:]*\/(?:[^\s"'<>|()\\]|\([^\s"'<>|()]*\))+(?<![.,;])/g;

export function mentionsHostedFile(text: string): boolean {
  return text.includes("accentuate.io") && text.replaceAll("\\/", "/").search(ADDRESS) >= 0;
}

/** Of the two resizing services, one has the file's own address in its query, and the other takes `options`. */
function sourceOf(address: string): string {
  const absolute = address
    .replace(/^\/\//, "https://")
    .replaceAll("&amp;", "&")
    .replace(/(?<=[?&])options=[^&]*&?/, "")
    .replace(/[?&]$/, "");
  return (URL.parse(absolute)?.searchParams.get("image") ?? absolute).replace(/\?\d+x\d+$/, "");
}

function mapAddresses(value: Json, change: (address: string) => string): Json {
  if (typeof value === "string") return value.replaceAll(ADDRESS, change);
  if (Array.isArray(value)) return value.map((item) => mapAddresses(item, change));
  return isObject(value) ? mapValues(value, (item) => mapAddresses(item, change)) : value;
}

/** A file on Accentuate's CDN, which may be there under several addresses. */
export interface HostedFile {
  source: string;
  /** The first owner and field that it was seen in. */
  ownerId: string;
  label: string;
}

/** By path, the files that some metafields have on Accentuate's CDN. */
export class HostedFiles extends Map<string, HostedFile> {
  note(metafield: Metafield, ownerId: string, label: string): void {
    if (!mentionsHostedFile(metafield.value)) return;
    mapAddresses(contentOf(metafield) ?? null, (address) => {
      // A copy, since a part of a text would keep all of it in memory.
      const source = structuredClone(sourceOf(address));
      const known = this.get(pathOf(source));
      if (!known || source.includes("//original.")) this.set(pathOf(source), { ownerId, label, ...known, source });
      return address;
    });
  }
}

/** By path, the files in Shopify. */
export type Copies = Map<string, { id: string; url: string }>;

/** A value with the copies' addresses, each in the form of the one that it replaces. */
export function withCopies(value: Json, copies: Copies, isMedia = false): Json {
  const copyOf = (address: string): ReturnType<Copies["get"]> => copies.get(pathOf(sourceOf(address)));
  const moved = (part: Json): Json =>
    mapAddresses(part, (address) => {
      const url = copyOf(address)?.url;
      if (!url) return address;
      const size = /\?\d+x\d+$/.exec(address)?.[0];
      return size ? url.replace(/(\?.*)?$/, size) : address.endsWith("options=") ? withOptions(url) : url;
    });
  if (!isMedia || !Array.isArray(value)) return moved(value);
  // With the file's id, the app's blocks can serve an image in several sizes.
  return value.filter(isObject).map((item) => {
    const id = typeof item.url === "string" && mentionsHostedFile(item.url) && copyOf(item.url)?.id;
    if (!id || !id.includes("/MediaImage/")) return moved(item);
    return moved({ ...item, id, ...(isObject(item.original) && { original: { ...item.original, id } }) });
  });
}

/** The same for a metafield's text, whatever it holds. */
export function textWithCopies(metafield: Metafield, copies: Copies): string {
  const content = mentionsHostedFile(metafield.value) ? contentOf(metafield) : undefined;
  if (content === undefined) return metafield.value;
  const [before, after] = [content, withCopies(content, copies)].map((side) => metafieldText(metafield.type, side));
  return before === after ? metafield.value : (after ?? metafield.value);
}
