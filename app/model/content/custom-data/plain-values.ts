import type { Json, JsonObject } from "~/model/base/json";
import { findFieldType } from "~/model/field-types";
import { fieldTypeNameFor, isListType, itemsIn, readItem, type StoredValue } from "./custom-fields";

export interface KeyedValue extends StoredValue {
  key: string;
}

/** What a reference leads to. An entry has `fields`. */
export interface Referenced {
  plain: JsonObject;
  fields?: KeyedValue[];
}

/** Nothing leaves the reference out. */
export type FindReferenced = (id: string) => Referenced | undefined;

export const MAX_ENTRY_DEPTH = 4;
// Entries that share others multiply as they nest, even without a cycle.
const MAX_CHARACTERS = 1_000_000;
const FIELD_OVERHEAD = 20;

export function referencedIds(values: StoredValue[]): string[] {
  return values
    .filter(({ type }) => type.endsWith("_reference"))
    .flatMap(itemsIn)
    .filter((id) => typeof id === "string");
}

/**
 * Turns an owner's metafields, or a metaobject's fields, into plain values by key. An entry comes without its `fields`
 * where it is met again inside itself, lies too deep, or would make the parser's output too large.
 */
export class PlainValueParser {
  readonly #find: FindReferenced;
  #characters = 0;

  constructor(find: FindReferenced) {
    this.#find = find;
  }

  /** `within` are the ids of the entries that lead here. */
  parse(values: KeyedValue[], within: string[] = []): JsonObject {
    for (const { key, value } of values) this.#characters += key.length + (value?.length ?? 0) + FIELD_OVERHEAD;
    return Object.fromEntries(values.map((stored) => [stored.key, this.#value(stored, within)]));
  }

  #value(stored: StoredValue, within: string[]): Json {
    const items = itemsIn(stored).map((item) => this.#item(stored.type, item, within));
    return isListType(stored.type) ? items.filter((item) => item !== null) : (items[0] ?? null);
  }

  #item(type: string, item: Json, within: string[]): Json {
    if (type.endsWith("_reference")) return typeof item === "string" ? this.#reference(item, within) : null;
    const fieldType = findFieldType(fieldTypeNameFor(type) ?? "");
    if (!fieldType) return item;
    const value = readItem(type, item) ?? null;
    return value === null ? null : (fieldType.toPublic?.(value, { validations: {}, targets: {}, locales: [] }) ?? null);
  }

  #reference(id: string, within: string[]): Json {
    const { plain, fields } = this.#find(id) ?? {};
    if (!plain) return null;
    const isExpanded =
      fields && !within.includes(id) && within.length < MAX_ENTRY_DEPTH && this.#characters < MAX_CHARACTERS;
    return isExpanded ? { ...plain, fields: this.parse(fields, [...within, id]) } : plain;
  }
}
