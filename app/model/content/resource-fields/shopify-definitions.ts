// Between a resource field and Shopify's definitions of its metafields, in both directions.
import { dequal } from "dequal";
import { fullKey, splitKey } from "~/model/base/metafield";
import { numericId, type ShopDetails } from "~/model/base/resource";
import { findFieldType } from "~/model/field-types";
import type { Validations } from "~/model/field-types/contracts/contract";
import { asFieldDefinition, fieldTypeNameFor, itemTypeOf, type OwnerField } from "../custom-data/custom-fields";
import type { FieldDefinition, ResourceField, ShopifySettings } from "../definitions/schema";
import { metafieldTypeFor, shopifyValidationsFor } from "../values/cells";
import { tablesOf, type Table } from "../values/tables";

const WITHOUT_LIST = /^(list\..*|boolean|multi_line_text_field|rich_text_field|json|money)$/;
export const IMAGES_ONLY = JSON.stringify(["Image"]);
/** With choices, each of these is the other. */
const WITH_CHOICES: Record<string, string> = { text: "selection", tags: "multi_selection" };

/** The type that Shopify's own tools can read, where there is one. */
export function shopifyTypeFor(
  field: FieldDefinition,
  { repeatable, hasRowKeys }: Pick<Table, "repeatable" | "hasRowKeys">,
): string {
  if (hasRowKeys) return "json";
  const { multiple, anyFile } = field.rules;
  const isImage = field.type === "media" && !anyFile;
  const single = isImage ? `${multiple ? "list." : ""}file_reference` : metafieldTypeFor(field, false, "native");
  return !repeatable ? single : WITHOUT_LIST.test(single) ? "json" : `list.${single}`;
}

/** The field's validations that Shopify has too, under its names. */
function sharedValidations(field: FieldDefinition, type: string): Record<string, string> {
  if (type === "json") return {};
  const own = shopifyValidationsFor(field, false).map(({ name, value }) => [name, value] as const);
  if (own.length > 0) return Object.fromEntries(own);
  if (field.type === "media") return { file_type_options: IMAGES_ONLY };
  const { min, max, choices } = field.rules;
  return { ...(min && { min }), ...(max && { max }), ...(choices && { choices: JSON.stringify(choices) }) };
}

/** What Shopify is to have for a field. A field in Accentuate syntax has none. */
export function definitionsOf(field: ResourceField): OwnerField[] {
  const definitionOf = (part: FieldDefinition): OwnerField[] => {
    if (!part.shopify) return [];
    const { validations, isReadable, ...settings } = part.shopify;
    return [
      {
        ...splitKey(part.name),
        ...settings,
        name: part.label,
        description: part.helpText || null,
        validations: { ...validations, ...sharedValidations(part, settings.type) },
        isReadable: isReadable === true || !(field.private || part.private),
        ...(part.customerAccount && { customerAccount: part.customerAccount }),
      },
    ];
  };
  return tablesOf(field).flatMap(({ name, label, hasRowTable, fields }) => {
    const columns = fields.flatMap(definitionOf);
    const rowTable = { ...splitKey(name), name: label, description: field.helpText || null, type: "json" };
    const hasOwn = hasRowTable && columns.length > 0;
    return hasOwn ? [{ ...rowTable, validations: {}, isReadable: !field.private }, ...columns] : columns;
  });
}

/** `part`, with what Shopify's definition says wherever that has a say. `read` is the definition as a field by itself. */
function following(part: FieldDefinition, read: FieldDefinition, definition: OwnerField): FieldDefinition {
  const { namespace, key, name, description, validations, id, isReadable, isReadOnly, customerAccount, ...settings } =
    definition;
  const [plain = part.type, chosen = plain] =
    Object.entries(WITH_CHOICES).find((pair) => pair.includes(part.type)) ?? [];
  const type = settings.type === "json" ? part.type : read.rules.choices ? chosen : plain;
  const keys = (settings.type === "json" ? [] : (findFieldType(type)?.validations?.inputs ?? []))
    .map((input) => input.key)
    .filter((own) => ["min", "max", "choices", "metaobjectType"].includes(own));
  const rules: Validations = Object.fromEntries(
    Object.entries({ ...part.rules, choices: undefined, ...(settings.type === "json" && part.rules) })
      .filter(([own]) => !keys.includes(own as keyof Validations))
      .concat(
        keys.map(
          (own) =>
            [own, Number(read.rules[own]) === Number(part.rules[own]) ? part.rules[own] : read.rules[own]] as never,
        ),
      )
      .filter(([, value]) => value),
  );
  const next = { ...part, label: name, helpText: description ?? "", type, rules, customerAccount };
  if (!customerAccount) delete next.customerAccount;
  // The app leaves a rating's usual scale out.
  const scaleOf = (own: FieldDefinition): number[] => Object.values(sharedValidations(own, "rating")).map(Number);
  if (type === "rating" && dequal(scaleOf(next), scaleOf(part))) next.rules = part.rules;
  const shared = Object.keys(sharedValidations(next, settings.type));
  const others = Object.entries(validations).filter(([own]) => !shared.includes(own) && !own.startsWith("metaobject_"));
  const shopify: ShopifySettings = {
    ...settings,
    ...(others.length > 0 && { validations: Object.fromEntries(others) }),
  };
  return { ...next, shopify };
}

/**
 * A recorded field that has the type which Shopify defines. Where storefronts have lost their access, it is private. It
 * remembers whether they had access before the app made it public, so that making it private again takes nothing away.
 */
export function followDefinition(
  part: FieldDefinition,
  definition: OwnerField,
  { isPrivate, shop }: { isPrivate: boolean; shop: ShopDetails },
): FieldDefinition {
  const next = following(part, asFieldDefinition(definition, shop.metaobjectTypes), definition);
  const isReadable = definition.isReadable === true && (isPrivate || part.shopify?.isReadable === true);
  const shopify = { ...(next.shopify as ShopifySettings), ...(isReadable && { isReadable }) };
  return { ...next, shopify, private: part.private || (!isPrivate && !definition.isReadable) };
}

/** Why the app can't edit a definition's values, if it can't. */
export function lockOf(definition: OwnerField, field: FieldDefinition): string | undefined {
  if (!fieldTypeNameFor(definition.type))
    return `This app has no input for Shopify's type “${definition.type}”. Edit it in Shopify's admin.`;
  if (definition.isReadOnly) return "Another app owns this field, and lets no other app change it.";
  if (field.type === "metaobject" && !field.rules.metaobjectType)
    return "Its entries belong to another app, so they can't be picked here.";
  return undefined;
}

/** A definition that the app has no record of. It is private, whatever its storefront access. */
export function fieldFrom(definition: OwnerField, scope: string, shop: ShopDetails): ResourceField {
  const read = asFieldDefinition(definition, shop.metaobjectTypes);
  const isImage =
    itemTypeOf(definition.type) === "file_reference" && definition.validations.file_type_options === IMAGES_ONLY;
  const part = {
    ...read,
    id: `shopify-${numericId(definition.id ?? "")}`,
    name: fullKey(definition),
    private: true,
    ...(isImage && { type: "media" }),
    rules: read.rules.multiple ? { multiple: true } : {},
  };
  return { ...followDefinition(part, definition, { isPrivate: true, shop }), scope, appliesTo: [] };
}
