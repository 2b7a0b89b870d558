// What the theme extension's snippet needs to know of a resource field, to print it from an owner's metafields.
import { mapValues, type Json } from "~/model/base/json";
import { splitKey, syntaxOfType } from "~/model/base/metafield";
import { lastPartOf } from "~/model/base/resource";
import { keysMetafield } from "~/model/content/codec/item-keys";
import { fieldsOf, hasRowTable, type FieldDefinition } from "~/model/content/definitions/schema";
import { COUNTRIES_TYPE } from "~/model/content/public/countries";
import { LABELLED_TYPES } from "~/model/content/public/labelled-types";
import type { OwnDefinition } from "~/model/content/public/resolve";
import { describeField, effectiveValue } from "~/model/content/public/public-content";
import { namespaceOf } from "~/model/content/resource-fields/field-input";
import { describeFields, type PublicField } from "~/model/content/resource-fields/public-values";
import { criteriaOf, valuesIn } from "~/model/content/rules/conditions";
import { isTranslatedByApp } from "~/model/content/translations/translatable-texts";
import { translationKeySuffix } from "~/model/content/translations/translations";
import { encodeCell } from "~/model/content/values/cells";
import { findFieldType } from "~/model/field-types";
import { cropSides } from "~/model/field-types/media/image-sources";
import { fixedWords } from "~/model/render/fixed-words";
import { aboutOf, type About } from "~/model/render/groups";
import { itemsOf, sourceOf } from "~/model/render/items";
import { asShared } from "~/model/render/render-fields";

/** What an empty cell shows, in the form that JSON stores. */
function defaultOf(field: FieldDefinition): Json | undefined {
  const absent = field.shopify ? null : (findFieldType(field.type)?.stored.accentuate.absent ?? null);
  const place = { field, syntax: "native", metafieldType: "json" } as const;
  return encodeCell(place, effectiveValue(field, absent)) ?? undefined;
}

export function hasDefault(field: PublicField): boolean {
  return !field.repeatable && fieldsOf(field).some((part) => !part.repeatable && defaultOf(part) !== undefined);
}

function columnOf(part: FieldDefinition, field: PublicField): object {
  const { name, type, label, repeatable, rules, shopify, storedAs } = part;
  const table = field.repeatable ? field : part;
  return {
    key: splitKey(name).key,
    namespace: namespaceOf(part) === namespaceOf(field) ? undefined : namespaceOf(part),
    // Liquid can't read a date by its format, so the snippet leaves one to the script, as it does HTML.
    type: rules.format ? "formatted_date" : type,
    label: field.kind === "section" ? label : undefined,
    stored: shopify?.type ?? (storedAs && syntaxOfType(storedAs.type) === "native" ? storedAs.type : undefined),
    isList: (repeatable && !(field.kind === "section" && field.repeatable)) || undefined,
    isMultiple: rules.multiple,
    isShown: (field.kind === "section" && type !== COUNTRIES_TYPE) || undefined,
    isLabelled: (field.kind === "section" && LABELLED_TYPES.includes(type)) || undefined,
    decimals: describeField(part).decimals,
    default: defaultOf(part),
    crop: cropSides(rules.crop),
    ...(isTranslatedByApp(part) && { name, keys: table.repeatable ? keysMetafield(table.name).key : undefined }),
  };
}

/** Whom it applies to. Each entry is a kind of condition, a colon and a value in lower case. */
function audienceOf(field: PublicField): object {
  const conditions = criteriaOf(field.appliesTo).conditions.flatMap((condition) =>
    valuesIn(condition).map(
      (value) => `${condition.by}:${condition.by === "collection" ? lastPartOf(value) : value.toLowerCase()}`,
    ),
  );
  const categories = field.kind === "field" ? field.shopify?.categories?.map(lastPartOf) : undefined;
  return { appliesTo: conditions.length > 0 ? conditions : undefined, categories };
}

function aboutSection(field: PublicField, label: string): About {
  const definition = { ...(describeFields([field])[field.name] as OwnDefinition), label, units: false };
  const values = mapValues(definition.fields ?? {}, () => null);
  const [content, whole] = asShared(field.name, definition, field.repeatable ? [{ values }] : values);
  return aboutOf(sourceOf(content, whole), itemsOf(content, whole, { ...fixedWords("en"), locale: "en" }));
}

/** What is false or empty is left out, so that a scope's 256 fields fit in one metafield. `label` is that of its slot. */
export function recipeFor(field: PublicField, label: string): object {
  const { namespace, key } = splitKey(field.name);
  const isSection = field.kind === "section";
  const countriesAt = isSection ? field.fields.findIndex(({ type }) => type === COUNTRIES_TYPE) : -1;
  return {
    namespace,
    isVariant: field.scope === "variant" || undefined,
    // Liquid can't convert lengths, so it leaves a section with a switch for them to the script.
    ...(isSection && { about: aboutSection(field, label), units: field.units }),
    ...(isSection && field.repeatable && { hasRows: true, rowTable: hasRowTable(field) ? key : undefined }),
    countriesAt: countriesAt < 0 ? undefined : countriesAt,
    translations: fieldsOf(field).some(isTranslatedByApp) ? translationKeySuffix(field.name) : undefined,
    // It matters only for what shows in place of a value.
    ...((field.shared ?? hasDefault(field)) && audienceOf(field)),
    columns: fieldsOf(field).map((part) => columnOf(part, field)),
  };
}
