import { InvalidInput } from "~/model/base/errors";
import { own, type Json } from "~/model/base/json";
import type { DecodedTable } from "~/model/content/codec/decode";
import { cellOf, cellPath, type Content } from "~/model/content/values/tables";
import { media } from "~/model/field-types/media/type";
import { itemForFile, type MediaItem } from "~/model/field-types/media/media-item";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";

function itemsIn(cell: Json): MediaItem[] {
  const items = media.parse(cell);
  return Array.isArray(items) ? items : [];
}

/** Accentuate's forms are read by their addresses, so an image that is given by its id alone is looked up. */
export async function withFileAddresses(admin: Admin, tables: DecodedTable[], given: Content): Promise<Content> {
  const content = structuredClone(given);
  const cells = tables.flatMap(({ table, columns }) =>
    columns
      .filter(({ field, syntax }) => field.type === "media" && syntax === "accentuate")
      .flatMap(({ field }) =>
        (own(content, table.name) ?? []).map((row) => ({ field, row, items: itemsIn(cellOf(row, field)) })),
      )
      .filter(({ items }) => items.some(({ url }) => !url)),
  );
  const files = await loadLinks(admin, media.targets?.(cells.flatMap(({ items }) => items)) ?? []);
  for (const { field, row, items } of cells)
    row.values[field.name] = items.map((item) => {
      if (item.url) return item;
      const file = files[item.id ?? ""];
      if (!file?.url)
        throw new InvalidInput({ [cellPath(field, row)]: "Shopify has no such image, or is still processing it." });
      return { ...itemForFile(file), alt: item.alt };
    });
  return content;
}
