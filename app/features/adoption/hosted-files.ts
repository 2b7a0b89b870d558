import { isObject, mapValues, type Json } from "~/model/base/json";
import type { FieldDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { cellOf, unreadableText } from "~/model/content/values/tables";
import { withOptions } from "~/model/field-types/media/accentuate-forms";
import { pathOf } from "~/model/field-types/media/file-kinds";

// Addresses are in media fields, and also in links, HTML, Markdown and JSON. Punctuation after one isn't part of it.
const ADDRESS =
  /(?:https?:)?\/\/(?:cdn|original|images)\.accentuate\.io\b[\w.:]*\/(?:[^\s"'<>|()\\]|\([^\s"'<>|()]*\))+(?<![.,;])/g;

/** A file on Accentuate's CDN, which may be there under several addresses. */
export interface HostedFile {
  source: string;
  /** The names of the globals that have it. */
  globals: Set<string>;
  /** Of the fields that have it. */
  labels: Set<string>;
}

export function mentionsHostedFile(text: string): boolean {
  return text.replaceAll("\\/", "/").search(ADDRESS) >= 0;
}

/** The resizing service has the file's own address in its query. */
function sourceOf(address: string): string {
  const absolute = address.replace(/^\/\//, "https://").replaceAll("&amp;", "&");
  return (URL.parse(absolute)?.searchParams.get("image") ?? absolute).replace(/\?\d+x\d+$/, "");
}

function mapAddresses(value: Json, change: (address: string) => string): Json {
  if (typeof value === "string") return value.replaceAll(ADDRESS, change);
  if (Array.isArray(value)) return value.map((item) => mapAddresses(item, change));
  return isObject(value) && unreadableText(value) === undefined
    ? mapValues(value, (item) => mapAddresses(item, change))
    : value;
}

/** The files that adopted values have on Accentuate's CDN, by path, and whether any is offered for resizing there. */
export function hostedFiles(state: ShopState): { files: Map<string, HostedFile>; isResized: boolean } {
  const files = new Map<string, HostedFile>();
  let isResized = false;
  for (const global of state.schema.globals) {
    for (const { table, rows } of decodeGlobal(state, global)) {
      for (const field of table.fields) {
        mapAddresses(
          rows.map((row) => cellOf(row, field)),
          (address) => {
            const source = sourceOf(address);
            const file = files.get(pathOf(source)) ?? { source, globals: new Set(), labels: new Set() };
            file.globals.add(global.name);
            file.labels.add(field === global ? field.label : `${global.label} · ${field.label}`);
            files.set(pathOf(source), source.includes("//original.") ? { ...file, source } : file);
            isResized ||= address.includes("c_options=");
            return address;
          },
        );
      }
    }
  }
  return { files, isResized };
}

/** By path, the files in Shopify. */
export type Copies = Map<string, { id: string; url: string }>;

/** A cell with the copies' addresses, each in the form of the one that it replaces. */
export function withCopies(field: FieldDefinition, cell: Json, copies: Copies): Json {
  const copyOf = (address: string): ReturnType<Copies["get"]> => copies.get(pathOf(sourceOf(address)));
  const moved = (value: Json): Json =>
    mapAddresses(value, (address) => {
      const url = copyOf(address)?.url;
      if (!url) return address;
      const size = /\?\d+x\d+$/.exec(address)?.[0];
      return size ? url.replace(/(\?.*)?$/, size) : address.endsWith("c_options=") ? withOptions(url) : url;
    });
  if (field.type !== "media" || !Array.isArray(cell)) return moved(cell);
  // With the file's id, the app's blocks can serve an image in several sizes.
  return cell.filter(isObject).map((item) => {
    const id = typeof item.url === "string" && mentionsHostedFile(item.url) && copyOf(item.url)?.id;
    if (!id || !id.includes("/MediaImage/")) return moved(item);
    return moved({ ...item, id, ...(isObject(item.original) && { original: { ...item.original, id } }) });
  });
}
