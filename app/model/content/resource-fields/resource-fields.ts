import { NotFound } from "~/model/base/errors";
import { fullKey } from "~/model/base/metafield";
import type { ShopDetails } from "~/model/base/resource";
import type { OwnerField } from "../custom-data/custom-fields";
import { fieldsOf, namesOf, type FieldDefinition, type ResourceField } from "../definitions/schema";
import { referenceKeysIn } from "../references/references";
import { isShopContent, type ShopState } from "../shop/shop-state";
import { fieldFrom, followDefinition, lockOf } from "./shopify-definitions";
import { recordedFields } from "./stored-fields";

/** Nothing where its definition was deleted in Shopify, or replaced by one of another type. */
function asShopifyHasIt(
  field: ResourceField,
  definitions: Map<string, OwnerField>,
  shop: ShopDetails,
): ResourceField | undefined {
  const definitionOf = ({ name, shopify }: FieldDefinition): OwnerField | undefined =>
    shopify && definitions.get(name)?.type === shopify.type ? definitions.get(name) : undefined;
  const follow = (part: FieldDefinition): FieldDefinition => {
    const definition = definitionOf(part);
    if (!definition) return part;
    // The app doesn't open a section to customers, and leaves alone what others do with its definitions.
    const followed = field.kind === "section" ? { ...definition, customerAccount: undefined } : definition;
    return followDefinition(part, followed, { isPrivate: field.private || part.private, shop });
  };
  const parts = fieldsOf(field);
  if (parts.some(({ shopify }) => shopify) && !parts.some(definitionOf)) return undefined;
  return field.kind === "field" ? { ...field, ...follow(field) } : { ...field, fields: parts.map(follow) };
}

/** The recorded fields that still exist, with the changes that were made to them in Shopify's admin. */
export function followedFields(
  recorded: ResourceField[],
  definitions: OwnerField[],
  shop: ShopDetails,
): ResourceField[] {
  const byKey = new Map(definitions.map((definition) => [fullKey(definition), definition]));
  return recorded.flatMap((field) => asShopifyHasIt(field, byKey, shop) ?? []);
}

/** A scope's resource fields: those that the app has a record of, and then every other definition that Shopify has. */
export function resourceFieldsOf(
  state: ShopState,
  scope: string,
  definitions: OwnerField[],
  shop: ShopDetails,
): ResourceField[] {
  const recorded = followedFields(recordedFields(state, scope), definitions, shop);
  const taken = new Set([...recorded.flatMap(namesOf), ...referenceKeysIn(state.schema, scope)]);
  const others = definitions
    .filter((definition) => !taken.has(fullKey(definition)) && !isShopContent(definition))
    .map((definition) => fieldFrom(definition, scope, shop));
  const byKey = new Map(definitions.map((definition) => [fullKey(definition), definition]));
  return [...recorded, ...others].map((field) => {
    const definition = byKey.get(field.name);
    const lock = definition && field.kind === "field" && lockOf(definition, field);
    return lock ? { ...field, lock } : field;
  });
}

export function requireResourceField(fields: ResourceField[], key: string): ResourceField {
  const field = fields.find(({ name }) => name === key);
  if (!field) throw new NotFound(`There is no field called “${key}”. It may have been deleted.`);
  return field;
}
