// What a rule's condition sees of a product's own field.
import { isObject, type Json } from "~/model/base/json";
import { indexMetafields, type Metafield, type Metafields } from "~/model/base/metafield";
import { decodeTables } from "../codec/decode";
import { fieldTypeNameFor, itemsIn, readItem } from "../custom-data/custom-fields";
import { blankField, fieldsOf, type Condition, type FieldDefinition, type ResourceField } from "../definitions/schema";
import { effectiveValue } from "../public/public-content";
import type { ShopState } from "../shop/shop-state";
import { cellOf, summarizeCell } from "../values/tables";
import { recordedFields } from "./stored-fields";

export interface FieldFacts {
  keys: string[];
  /** By key, every text that one product's value counts as. */
  read: (metafields: Metafields) => Record<string, string[]>;
}

/** A list counts as each of its items, and a product or page as its handle and its id. */
function textsOf(field: FieldDefinition, cell: Json): string[] {
  if (typeof cell === "boolean") return [String(cell)];
  const parts = Array.isArray(cell) || field.type === "multi_language" ? [cell].flat() : [];
  const items = parts.flatMap((item) => (isObject(item) ? Object.values(item) : item));
  return [summarizeCell(field, cell), ...items.filter((item) => typeof item === "string")].filter(Boolean);
}

function recordedTexts(
  state: ShopState,
  recorded: ResourceField,
  key: string,
  stored: Metafield | undefined,
): string[] {
  const storage = { syntax: state.schema.syntax, metafields: indexMetafields(stored ? [stored] : []) };
  return decodeTables(storage, recorded).flatMap(({ table, rows }) =>
    table.fields
      .filter(({ name }) => name === key)
      .flatMap((field) => rows.flatMap((row) => textsOf(field, effectiveValue(field, cellOf(row, field))))),
  );
}

/** For a field that only Shopify has a definition of. */
function typedTexts(stored: Metafield | undefined): string[] {
  const field = { ...blankField(), type: fieldTypeNameFor(stored?.type ?? "") ?? "text" };
  return stored ? itemsIn(stored).flatMap((item) => textsOf(field, readItem(stored.type, item) ?? item)) : [];
}

export function fieldFactsFor(state: ShopState, conditions: Condition[]): FieldFacts {
  const keys = [...new Set(conditions.flatMap(({ by, key }) => (by === "field" && key ? key : [])))];
  const recorded = keys.length > 0 ? recordedFields(state, "product") : [];
  const owning = keys.map((key) => recorded.find((field) => fieldsOf(field).some(({ name }) => name === key)));
  const read: FieldFacts["read"] = (metafields) =>
    Object.fromEntries(
      keys.map((key, index) => {
        const [field, stored] = [owning[index], metafields.get(key)];
        return [key, field ? recordedTexts(state, field, key, stored) : typedTexts(stored)];
      }),
    );
  return { keys, read };
}
