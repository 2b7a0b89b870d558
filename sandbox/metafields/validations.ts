import { definitionOfType } from "../shops/metaobjects.ts";
import { findResource, type ShopData, type Validation } from "../shops/shop.ts";
import { parseJson } from "./object-rules.ts";
import { jsonValueOf } from "./value-types.ts";

const REQUIRED: Record<string, string[]> = {
  rating: ["scale_min", "scale_max"],
  metaobject_reference: ["metaobject_definition_id"],
  mixed_reference: ["metaobject_definition_ids"],
};

const OPTIONAL: Record<string, string[]> = {
  single_line_text_field: ["min", "max", "choices"],
  multi_line_text_field: ["min", "max"],
  number_integer: ["min", "max"],
  number_decimal: ["min", "max"],
};

function itemType(type: string): string {
  return type.replace(/^list\./, "");
}

export function requiredValidations(type: string): string[] {
  return REQUIRED[itemType(type)] ?? [];
}

/** The sandbox implements no others. */
export function knownValidations(type: string): string[] {
  return [...requiredValidations(type), ...(OPTIONAL[itemType(type)] ?? [])];
}

function listIn(text: string | undefined): unknown[] {
  const list = parseJson(text ?? "");
  return Array.isArray(list) ? list : [];
}

/** Shopify takes a metaobject definition by its type or its id, and keeps the id. One that doesn't exist is dropped. */
export function withDefinitionIds(shop: ShopData, validations: Validation[]): Validation[] {
  const idOf = (name: unknown): string[] =>
    shop.metaobjectDefinitions.filter(({ id, type }) => name === id || name === type).map(({ id }) => id);
  return validations.flatMap(({ name, value }) => {
    if (/^metaobject_definition_(id|type)$/.test(name))
      return idOf(value).map((id) => ({ name: "metaobject_definition_id", value: id }));
    if (!/^metaobject_definition_(id|type)s$/.test(name)) return { name, value };
    const ids = listIn(value).flatMap(idOf);
    return ids.length > 0 ? { name: "metaobject_definition_ids", value: JSON.stringify(ids) } : [];
  });
}

export function meetsDefinition(
  shop: ShopData,
  content: { type: string; value: string },
  definition?: { validations: Validation[] },
): boolean {
  const rules = new Map(definition?.validations.map(({ name, value }) => [name, value]));
  const [type, items] = [itemType(content.type), [jsonValueOf(content)].flat()];
  if (type === "metaobject_reference" || type === "mixed_reference") {
    const allowed = [rules.get("metaobject_definition_id") ?? "", ...listIn(rules.get("metaobject_definition_ids"))];
    return items.every((id) =>
      allowed.includes(definitionOfType(shop, findResource(shop, "Metaobject", id as string)?.type ?? "")?.id),
    );
  }
  const sizeOf = (item: unknown): number => (type.endsWith("_text_field") ? String(item).length : Number(item));
  const meets = (item: unknown, name: string, bound: string): boolean => {
    if (name === "choices") return listIn(bound).includes(item);
    if (name === "min") return sizeOf(item) >= Number(bound);
    return name === "max"
      ? sizeOf(item) <= Number(bound)
      : Number((item as Record<string, string>)[name]) === Number(bound);
  };
  return items.every((item) => [...rules].every(([name, bound]) => meets(item, name, bound)));
}
