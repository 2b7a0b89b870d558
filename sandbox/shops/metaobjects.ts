import { gid, nextId, resourcesOf, type Metaobject, type MetaobjectDefinition, type ShopData } from "./shop.ts";

export type DefinitionDetails = Pick<MetaobjectDefinition, "type"> & Partial<MetaobjectDefinition>;

export function addMetaobjectDefinition(shop: ShopData, details: DefinitionDetails): MetaobjectDefinition {
  const definition: MetaobjectDefinition = {
    id: gid("MetaobjectDefinition", nextId(shop)),
    name: details.type,
    description: null,
    displayNameKey: null,
    storefront: "NONE",
    isPublishable: false,
    fields: [],
    ...details,
  };
  shop.metaobjectDefinitions.push(definition);
  return definition;
}

export function definitionOfType(shop: ShopData, type: string): MetaobjectDefinition | undefined {
  return shop.metaobjectDefinitions.find((definition) => definition.type === type);
}

export function entriesOfType(shop: ShopData, type: string): Metaobject[] {
  return resourcesOf(shop, "Metaobject").filter((entry) => entry.type === type);
}

export function findEntry(
  shop: ShopData,
  { type, handle }: Pick<Metaobject, "type" | "handle">,
): Metaobject | undefined {
  for (const entry of shop.resources.values())
    if (entry.kind === "Metaobject" && entry.handle === handle && entry.type === type) return entry;
  return undefined;
}

export function valueIn({ values }: Metaobject, key: string): string | null {
  return Object.hasOwn(values, key) ? (values[key] ?? null) : null;
}

export function displayNameOf(shop: ShopData, entry: Metaobject): string {
  return valueIn(entry, definitionOfType(shop, entry.type)?.displayNameKey ?? "") ?? entry.handle;
}
