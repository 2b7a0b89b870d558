import { InvalidInput } from "~/model/base/errors";
import { own, type Json } from "~/model/base/json";
import { HANDLE_TYPES, type LinkIndex, type ResourceLink } from "~/model/base/resource";
import type { DecodedTable } from "~/model/content/codec/decode";
import type { FieldDefinition } from "~/model/content/definitions/schema";
import { cellOf, cellPath, type Content } from "~/model/content/values/tables";
import { findFieldType } from "~/model/field-types";
import { itemForFile, type MediaItem } from "~/model/field-types/media/media-item";
import { pointerTo, type Pointer } from "~/model/field-types/shared/resource-type";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";

type Item = Partial<MediaItem> & Pointer;

/** By type, what Accentuate stores in place of an id. */
const STORED_BY: Record<string, "url" | "handle"> = {
  media: "url",
  ...Object.fromEntries(HANDLE_TYPES.map((type) => [type, "handle" as const])),
};

const isBare = ({ type }: FieldDefinition, item: Item): boolean => !item[own(STORED_BY, type) ?? "id"];

function itemsIn({ type }: FieldDefinition, cell: Json): Item[] {
  const items = cell === null ? null : findFieldType(type)?.parse(cell);
  return Array.isArray(items) ? (items as Item[]) : [];
}

/** Nothing where Shopify has no such thing. */
function completed(field: FieldDefinition, item: Item, links: LinkIndex): Item | undefined {
  if (!isBare(field, item)) return item;
  const found = links[item.id ?? ""];
  if (field.type !== "media") return found ? pointerTo(found) : undefined;
  return found?.url ? { ...itemForFile(found), alt: item.alt ?? "" } : undefined;
}

/** Accentuate's forms are read by a file's address or a product's handle, so what is given by its id alone is looked up. */
export async function withAddresses(admin: Admin, tables: DecodedTable[], given: Content): Promise<Content> {
  const content = structuredClone(given);
  const cells = tables.flatMap(({ table, columns, rows: stored }) =>
    columns
      .filter(({ field, syntax }) => own(STORED_BY, field.type) && syntax === "accentuate")
      .flatMap(({ field }) => {
        const known = new Set(stored.map((row) => JSON.stringify(cellOf(row, field))));
        const edited = (own(content, table.name) ?? []).filter((row) => !known.has(JSON.stringify(cellOf(row, field))));
        return edited.map((row) => ({ field, row, items: itemsIn(field, cellOf(row, field)) }));
      })
      .filter(({ field, items }) => items.some((item) => isBare(field, item))),
  );
  const targets = cells.flatMap(
    ({ field, items }): ResourceLink[] => findFieldType(field.type)?.targets?.(items) ?? [],
  );
  const links = await loadLinks(
    admin,
    targets.filter(({ id }) => id),
  );
  for (const { field, row, items } of cells) {
    const whole = items.map((item) => completed(field, item, links));
    const missing = field.type === "media" ? "image, or is still processing it" : field.type;
    if (whole.includes(undefined))
      throw new InvalidInput({ [cellPath(field, row)]: `Shopify has no such ${missing}.` });
    row.values[field.name] = whole as Json;
  }
  return content;
}
