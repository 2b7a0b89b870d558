import type { ImageSettings } from "~/model/base/images";
import type { JsonObject } from "~/model/base/json";
import type { ResourceSummary, ResourceLink, LinkIndex } from "~/model/base/resource";
import {
  MAX_ENTRY_DEPTH,
  PlainValueParser,
  referencedIds,
  type Referenced,
} from "~/model/content/custom-data/plain-values";
import { imageSources } from "~/model/field-types/media/image-sources";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { linkableKindOfId } from "~/platform/shopify/resources/linkable-kinds.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";
import { findEntries, type Entry } from "~/platform/shopify/custom-data/metaobjects.server";

// Bounds what one refresh of a snapshot takes from the shop's API budget.
const MAX_NESTED_RESOURCES = 500;

function visibleEntryIds(index: LinkIndex): string[] {
  return Object.values(index).flatMap((found) =>
    found?.hiddenAs === null && found.id.includes("/Metaobject/") ? found.id : [],
  );
}

function plainFrom(
  { id, handle, title, url, file }: ResourceSummary,
  entry: Entry | undefined,
  images?: ImageSettings,
): JsonObject {
  const { width, height, alt = "" } = file ?? {};
  const image =
    url && width && height ? { ...imageSources({ id, url, width, height }, undefined, images), alt } : undefined;
  return { id, handle, title, url: url ?? null, ...image, ...(entry && { type: entry.type }) };
}

/**
 * Gives each entry that shoppers may see its fields, with what those point at. A draft, an entry without storefront
 * access and an unpublished product are left out at every level, and their own fields are never read.
 */
export async function expandEntries(admin: Admin, roots: LinkIndex, images?: ImageSettings): Promise<LinkIndex> {
  const index = { ...roots };
  const entries = new Map<string, Entry>();
  let level = visibleEntryIds(roots);
  let room = MAX_NESTED_RESOURCES;
  for (let depth = 0; depth < MAX_ENTRY_DEPTH && level.length > 0; depth += 1) {
    const found = await findEntries(admin, level);
    for (const entry of found) entries.set(entry.id, entry);
    const targets = [...new Set(found.flatMap(({ fields }) => referencedIds(fields)))]
      .filter((id) => !(id in index))
      .flatMap((id): ResourceLink | [] => {
        const kind = linkableKindOfId(id);
        return kind ? { kind, id } : [];
      })
      .slice(0, room);
    const nested = await loadLinks(admin, targets);
    Object.assign(index, nested);
    [level, room] = [visibleEntryIds(nested), room - targets.length];
  }
  const parser = new PlainValueParser((id): Referenced | undefined => {
    const resource = index[id];
    const entry = entries.get(id);
    return resource?.hiddenAs === null
      ? { plain: plainFrom(resource, entry, images), fields: entry?.fields }
      : undefined;
  });
  const expanded = visibleEntryIds(roots).flatMap((id) => {
    const resource = roots[id];
    const entry = entries.get(id);
    return resource && entry
      ? [[id, { ...resource, entry: { type: entry.type, fields: parser.parse(entry.fields, [id]) } }] as const]
      : [];
  });
  return { ...index, ...Object.fromEntries(expanded) };
}
