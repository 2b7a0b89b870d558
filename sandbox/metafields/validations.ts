import { findResource, type MetafieldDefinition, type ShopData } from "../shops/shop.ts";
import { jsonValueOf } from "./value-types.ts";

const REQUIRED: Record<string, string[]> = {
  rating: ["scale_min", "scale_max"],
  metaobject_reference: ["metaobject_definition_type"],
};

function itemType(type: string): string {
  return type.replace(/^list\./, "");
}

/** The validations that a definition of this type must have. The sandbox implements no others. */
export function requiredValidations(type: string): string[] {
  return REQUIRED[itemType(type)] ?? [];
}

export function meetsDefinition(
  shop: ShopData,
  content: { type: string; value: string },
  definition?: MetafieldDefinition,
): boolean {
  const rules = new Map(definition?.validations.map(({ name, value }) => [name, value]));
  const items = [jsonValueOf(content)].flat();
  if (itemType(content.type) === "metaobject_reference") {
    return items.every(
      (id) => findResource(shop, "Metaobject", id as string)?.type === rules.get("metaobject_definition_type"),
    );
  }
  return items.every((item) =>
    [...rules].every(([name, bound]) => Number((item as Record<string, string>)[name]) === Number(bound)),
  );
}
