import { dequal } from "dequal";
import { isObject, own, parseJson, type Json, type JsonObject } from "~/model/base/json";
import type { Metafield, MetafieldChange } from "~/model/base/metafield";
import type { DecodedTable } from "../codec/decode";
import { itemKeysChange } from "../codec/encode";
import { referencesIn, exceptionsIn, pinnedAt, readReferences, targetName } from "./references";
import { aliasesOf, type Aliases } from "../values/rename";
import { parseReference, pinnedKey, type Reference } from "../public/resolve";
import { referenceToken, rewriteReferences } from "./rewrite-references";
import { findOwningGlobal, namesOf } from "../definitions/schema";
import { decodeGlobal, storedGlobal, type ShopState } from "../shop/shop-state";
import { lastingKey, type Row, type Table } from "../values/tables";
import { unadoptedNames } from "../shop/unadopted";

/** The index of a reference whose row is gone. It lies past the end of any list, where -1 would be Liquid's last item. */
const GONE_INDEX = 999_999;

/** Knows which row is where, and keeps references on their rows. */
export class Pins {
  readonly #state: ShopState;
  readonly #aliases: Aliases;
  readonly #unadopted: string[];
  readonly #tables = new Map<string, { decoded: DecodedTable; positions: Map<string, number> } | undefined>();

  constructor(state: ShopState) {
    this.#state = state;
    this.#aliases = aliasesOf(state.schema);
    this.#unadopted = unadoptedNames(state);
  }

  /** The list or repeatable section whose rows a name picks from. */
  tableOf(given: string): { decoded: DecodedTable; positions: Map<string, number> } | undefined {
    const name = own(this.#aliases, given) ?? given;
    if (!this.#tables.has(name)) {
      const global = findOwningGlobal(this.#state.schema.globals, name);
      const decoded = (global ? decodeGlobal(this.#state, global) : []).find(
        ({ table }) => table.repeatable && (table.hasRowKeys || table.name === name),
      );
      this.#tables.set(
        name,
        decoded && { decoded, positions: new Map(decoded.rows.map((row, index) => [lastingKey(row), index])) },
      );
    }
    return this.#tables.get(name);
  }

  /** Where the row with this key is now. Rows that have no readable definition are taken to be where they were. */
  indexOf(name: string, key: string, fallback: number): number {
    const isUnknown = this.#state.readOnly !== null || this.#unadopted.includes(name);
    return this.tableOf(name)?.positions.get(key) ?? (isUnknown ? fallback : GONE_INDEX);
  }

  /** As it should be stored: pinned if it goes by position, and with the index that its row has now. */
  pin(stored: Json): Json {
    const reference = parseReference(stored);
    if (!reference || !isObject(stored) || typeof stored.index !== "number") return stored;
    const name = targetName(reference);
    if ("key" in reference) return { ...stored, index: this.indexOf(name, reference.key ?? "", stored.index) };
    const { table, rows } = this.tableOf(name)?.decoded ?? {};
    // A list may have its section's name.
    const row = "field" in reference || table?.hasRowKeys ? rows?.[stored.index] : undefined;
    const key = pinnedKey(reference) ?? (row && lastingKey(row));
    return key === undefined ? stored : { ...stored, ...pinnedAt(key, this.indexOf(name, key, stored.index)) };
  }

  /** As editors and the API see it: by the position that its row has now. It keeps its pin only while the row is gone. */
  present(reference: Json): Json {
    const pinned = this.pin(reference);
    if (!isObject(pinned) || pinned.index === GONE_INDEX || parseReference(pinned)?.pin === undefined) return pinned;
    const { pin, ...rest } = pinned;
    return rest;
  }

  /** The same for all references that mean one row, in whatever form. For all rows it is their global's alone. */
  rowId(stored: Json): string {
    const reference = parseReference(this.pin(stored));
    if (!reference) return JSON.stringify(stored);
    const name = own(this.#aliases, targetName(reference)) ?? targetName(reference);
    const row = ("key" in reference ? reference.key : pinnedKey(reference)) ?? reference.index;
    return `${"field" in reference ? "field" : "section"} ${name}${row === undefined ? "" : `/${row}`}`;
  }

  /** A metafield's references as editors see them. Nothing where it holds something else. */
  read(metafield: Metafield | undefined): Json[] | undefined {
    return readReferences(metafield)?.map((reference) => this.present(reference));
  }

  /** The same text where it holds no reference that needs a change. */
  pinText(value: string): string {
    const storedReferences = value.includes('"index"') ? referencesIn(value) : undefined;
    if (!storedReferences) return value;
    const lists = [storedReferences, exceptionsIn(value)];
    const [references, exceptions = []] = lists.map((list) => list.map((reference) => this.pin(reference)));
    if (dequal([references, exceptions], lists)) return value;
    return JSON.stringify({
      ...(parseJson(value) as JsonObject),
      references,
      ...(exceptions.length > 0 && { exceptions }),
    });
  }

  /** With former names brought up to date. */
  renameIn(value: string, aliases = this.#aliases): string {
    const storedReferences = referencesIn(value);
    const references = storedReferences && rewriteReferences(storedReferences, { entries: {}, names: {} }, aliases);
    return references === storedReferences
      ? value
      : JSON.stringify({ ...(parseJson(value) as JsonObject), references });
  }

  pinStored<Stored extends Pick<Metafield, "value">>(stored: Stored | null | undefined): Stored | null {
    return stored ? { ...stored, value: this.pinText(stored.value) } : null;
  }

  /** Keys that are only derived from their rows' values wouldn't survive an edit outside the app, so a pin stores them. */
  keyChangesFor(values: (string | null | undefined)[]): MetafieldChange[] {
    const pinned = [...new Set(values)].flatMap((value) => (value?.includes('"pin"') && referencesIn(value)) || []);
    const tables = pinned.flatMap((stored) => {
      const reference = parseReference(stored);
      return (reference?.pin && this.tableOf(targetName(reference))?.decoded) || [];
    });
    return [...new Set(tables)].flatMap((decoded) => {
      const rows = decoded.table.hasRowTable ? decoded.rows.filter(({ keyless }) => keyless) : decoded.rows;
      return rows.length > 0 ? itemKeysChange(decoded, rows, rows.map(lastingKey)) : [];
    });
  }
}

/** Every way of pointing at one row. */
export function referencesToRow(table: Table, row: Row, index: number): Reference[] {
  const positions = [{ index }, pinnedAt(lastingKey(row), index)];
  const cells = table.fields.flatMap(({ name: field }) => positions.map((position) => ({ field, ...position })));
  if (!table.hasRowKeys) return cells;
  const section = table.name;
  return [
    ...(row.keyless ? [] : [{ section, key: row.key }]),
    ...positions.map((position) => ({ section, ...position })),
    ...cells,
  ];
}

/** Every way of pointing at one field. Its name alone doesn't tell them, where that is its section's too. */
export function referencesToField(tables: DecodedTable[], field: string): Reference[] {
  const cells = tables.flatMap(({ table, rows }) => rows.flatMap((row, index) => referencesToRow(table, row, index)));
  return [{ field }, ...cells.filter((reference) => "field" in reference && reference.field === field)];
}

/** The tokens of the references by position alone that would mean another row, or none, after a change. */
export function shiftedTokens(before: ShopState, after: ShopState): string[] {
  const later = new Pins(after);
  const isTouched = (name: string): boolean =>
    storedGlobal(before, name) !== storedGlobal(after, name) || !findOwningGlobal(after.schema.globals, name);
  return before.schema.globals
    .filter((global) => namesOf(global).some(isTouched))
    .flatMap((global) => decodeGlobal(before, global))
    .filter(({ table }) => table.repeatable)
    .flatMap(({ table, rows }) =>
      rows.flatMap((row, index) =>
        later.tableOf(table.name)?.positions.get(lastingKey(row)) === index
          ? []
          : referencesToRow(table, row, index).filter((reference) => reference.index !== undefined && !reference.pin),
      ),
    )
    .map((reference) => referenceToken(reference));
}
