import { own, parseJson, type Json } from "~/model/base/json";
import { holdsJson } from "~/model/base/metafield";
import { findFieldType } from "~/model/field-types";
import { Invalid, type Validations } from "~/model/field-types/contracts/contract";
import { blankField, type CustomerAccess, type FieldDefinition, type ShopifySettings } from "../definitions/schema";

/** A metafield's definition or a metaobject's field, whoever made it. */
export interface CustomField {
  key: string;
  name: string;
  description: string | null;
  /** Shopify's name for it, such as `list.product_reference`. */
  type: string;
  validations: Record<string, string>;
  required?: boolean;
}

/** Shopify's definition of one metafield of products, or of another kind of owner. */
export interface OwnerField extends CustomField, Omit<ShopifySettings, "validations"> {
  namespace: string;
  /** Where it was read from Shopify. */
  id?: string;
  /** Another app keeps its values to itself. */
  isReadOnly?: boolean;
  /** Only of customers' definitions. */
  customerAccount?: CustomerAccess;
}

/** What the handle of a metaobject entry may be. */
export const ENTRY_HANDLE = /^[\p{L}\p{M}\d_-]{1,255}$/u;

export interface MetaobjectType {
  id: string;
  type: string;
  name: string;
  description?: string | null;
  /** The key of the field that names its entries. */
  displayNameKey?: string | null;
  isPublishable: boolean;
  isTranslatable?: boolean;
  /** Storefronts may read its entries. */
  isReadable?: boolean;
  fields: CustomField[];
}

/** A value as Shopify gives it. */
export interface StoredValue {
  type: string;
  value: string | null;
}

/** By Shopify's name, the field type that reads it. */
const FIELD_TYPE_OF: Record<string, string> = {
  single_line_text_field: "text",
  multi_line_text_field: "multiline",
  rich_text_field: "rich_text",
  number_integer: "integer",
  number_decimal: "decimal",
  id: "text",
  language: "text",
  ...Object.fromEntries(
    [
      "boolean",
      "color",
      "date",
      "date_time",
      "url",
      "json",
      "link",
      "money",
      "rating",
      "weight",
      "volume",
      "dimension",
    ].map((name) => [name, name]),
  ),
  ...Object.fromEntries(
    ["product", "variant", "collection", "page", "article", "file", "metaobject"].map((name) => [
      `${name}_reference`,
      name,
    ]),
  ),
};

export const isListType = (type: string): boolean => type.startsWith("list.");
export const itemTypeOf = (type: string): string => type.replace(/^list\./, "");

/** Nothing for a type that the app doesn't know. */
export function fieldTypeNameFor(type: string): string | undefined {
  return own(FIELD_TYPE_OF, itemTypeOf(type));
}

/** What Shopify holds, as JSON where it is that. A list gives its items, and anything else one item. */
export function itemsIn({ type, value }: StoredValue): Json[] {
  if (value === null) return [];
  const isJson = holdsJson(type) || (!fieldTypeNameFor(type) && /^[[{]/.test(value));
  const content = isJson ? (parseJson(value) ?? value) : value;
  return isListType(type) && Array.isArray(content) ? content : [content];
}

/** One item in its field type's canonical form. Nothing where that type can't read it, or there is none. */
export function readItem(type: string, item: Json): Json | undefined {
  const reader = findFieldType(fieldTypeNameFor(type) ?? "");
  const value = reader && (reader.read ? reader.read(item) : reader.parse(item));
  return value instanceof Invalid ? undefined : value;
}

/** The types of the entries that a reference may point at. */
export function entryTypesOf<Type extends Pick<MetaobjectType, "id" | "type">>(
  { validations }: CustomField,
  types: Type[],
): Type[] {
  const named = Object.entries(validations)
    .filter(([name]) => /^metaobject_definition_(id|type)s?$/.test(name))
    .flatMap(([, value]) => parseJson(value) ?? value);
  return types.filter(({ id, type }) => named.includes(id) || named.includes(type));
}

/** As one of the app's own fields, so that it has the same cells and checks. An unknown type is the text that is stored. */
export function asFieldDefinition(field: CustomField, types: Pick<MetaobjectType, "id" | "type">[]): FieldDefinition {
  const { key, name, type, validations, required = false } = field;
  const known = fieldTypeNameFor(type);
  const choices = parseJson(validations.choices ?? "");
  const isPointer = known !== undefined && type.endsWith("_reference");
  const fieldValidations: Validations = {
    min: validations.min ?? validations.scale_min,
    max: validations.max ?? validations.scale_max,
    choices: Array.isArray(choices) ? choices.filter((choice) => typeof choice === "string") : undefined,
    multiple: isPointer && isListType(type),
    metaobjectType: entryTypesOf(field, types)[0]?.type,
  };
  const repeatable = known !== undefined && isListType(type) && !isPointer;
  return {
    ...blankField(),
    name: key,
    label: name,
    required,
    repeatable,
    type: fieldValidations.choices ? "selection" : (known ?? "multiline"),
    rules: known ? fieldValidations : {},
  };
}
