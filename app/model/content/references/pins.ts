import { dequal } from "dequal";
import { isObject, own, parseJson, type Json, type JsonObject } from "~/model/base/json";
import type { Metafield, MetafieldChange } from "~/model/base/metafield";
import type { DecodedTable } from "../codec/decode";
import { itemKeysChange } from "../codec/encode";
import { shortHash } from "../codec/item-keys";
import { findOwningGlobal, isSticky, namesOf } from "../definitions/schema";
import { parseReference, pinnedKey, type Reference } from "../public/resolve";
import { decodeGlobal, storedGlobal, type ShopState } from "../shop/shop-state";
import { unadoptedNames } from "../shop/unadopted";
import { aliasesOf, renameInReference, type Aliases } from "../values/rename";
import { rowId, type Row, type Table } from "../values/tables";
import { allButIn, wholeOf, type AllBut } from "./all-but";
import { exceptionsIn, pinnedAt, readReferences, referencesIn, ruleOf, targetName } from "./references";
import { NO_REWRITE, referenceToken, rewriteReferences } from "./rewrite-references";

/** The index of a reference whose row is gone. It lies past the end of any list, where -1 would be Liquid's last item. */
const GONE_INDEX = 999_999;

/** The same text where it has these lists already. */
function withLists(value: string, lists: Record<"references" | "exceptions" | "allBut", Json[]>): string {
  if (dequal(lists, { references: referencesIn(value), exceptions: exceptionsIn(value), allBut: allButIn(value) }))
    return value;
  const filled = Object.entries(lists).filter(([name, list]) => name === "references" || list.length > 0);
  return JSON.stringify({ ...(parseJson(value) as JsonObject), ...Object.fromEntries(filled) });
}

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
        decoded && { decoded, positions: new Map(decoded.rows.map((row, index) => [rowId(row), index])) },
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
    const key = pinnedKey(reference) ?? (row && rowId(row));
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
  targetOf(stored: Json): string {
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

  /** By id, a reference to each row that `whole` stands for, in the form that the app would pick it in. */
  rowsOf(whole: Reference): Map<string, Reference> {
    const name = own(this.#aliases, targetName(whole)) ?? targetName(whole);
    const { table, rows = [] } = this.tableOf(name)?.decoded ?? {};
    const global = findOwningGlobal(this.#state.schema.globals, name);
    const referenceTo = (row: Row, index: number): Reference => {
      if ("field" in whole) return { field: name, ...pinnedAt(rowId(row), index) };
      return {
        section: name,
        ...(global && isSticky(global) && !row.keyless ? { key: row.key } : pinnedAt(rowId(row), index)),
      };
    };
    return new Map(
      "field" in whole || table?.hasRowKeys ? rows.map((row, index) => [rowId(row), referenceTo(row, index)]) : [],
    );
  }

  /** It changes when rows come, go or move. Nothing where the name has no rows. */
  hashOfRows(name: string): string | undefined {
    const ids = this.tableOf(name)?.positions.keys();
    return ids && shortHash([...ids].join());
  }

  /** By row id, those of `references` that are the single rows of `allBut`. */
  membersOf(allBut: AllBut, references: Json[]): Map<string, Json> {
    const prefix = `${this.targetOf(wholeOf(allBut))}/`;
    const members = references
      .filter((reference) => ruleOf(reference) === allBut.rule)
      .map((reference) => [this.targetOf(reference), reference] as const)
      .filter(([target]) => target.startsWith(prefix));
    return new Map(members.map(([target, reference]) => [target.slice(prefix.length), reference]));
  }

  /** Lists the rows of "all rows but these" again, if rows have come, gone or moved since. */
  #relisted(references: Json[], allBut: AllBut): { references: Json[]; allBut: AllBut } {
    const of = this.hashOfRows(targetName(wholeOf(allBut))) ?? allBut.of;
    if (of === allBut.of) return { references, allBut };
    const { rule } = allBut;
    const members = this.membersOf(allBut, references);
    const listed = new Set(members.values());
    const others = references.filter((reference) => !listed.has(reference));
    const taken = new Set(others.map((reference) => this.targetOf(reference)));
    const rows = [...this.rowsOf(wholeOf(allBut))]
      .filter(([id, row]) => !allBut.keys.includes(id) && !(rule && taken.has(this.targetOf(row))))
      .map(([id, row]) => members.get(id) ?? { ...row, ...(rule && { rule }) });
    const first = references.findIndex((reference) => listed.has(reference) || (!rule && ruleOf(reference)));
    return { references: others.toSpliced(first < 0 ? others.length : first, 0, ...rows), allBut: { ...allBut, of } };
  }

  /** As it should be stored. The same text where it holds no reference that needs a change. */
  pinText(value: string): string {
    const stored = value.includes('"index"') || value.includes('"allBut"') ? referencesIn(value) : undefined;
    if (!stored) return value;
    let references = stored.map((reference) => this.pin(reference));
    const allBut = allButIn(value).map((own) => {
      const relisted = this.#relisted(references, own);
      references = relisted.references;
      return relisted.allBut;
    });
    return withLists(value, {
      references,
      allBut,
      exceptions: exceptionsIn(value).map((reference) => this.pin(reference)),
    });
  }

  /** With former names brought up to date. */
  renameIn(value: string, aliases = this.#aliases): string {
    const stored = referencesIn(value);
    const renamed = (list: Json[]): Json[] => list.map((reference) => renameInReference(reference, aliases));
    if (!stored) return value;
    const references = rewriteReferences(stored, NO_REWRITE, aliases);
    return withLists(value, { references, exceptions: renamed(exceptionsIn(value)), allBut: renamed(allButIn(value)) });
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
      return rows.length > 0 ? itemKeysChange(decoded, rows, rows.map(rowId)) : [];
    });
  }
}

/** Every way of pointing at one row. */
export function referencesToRow(table: Table, row: Row, index: number): Reference[] {
  const positions = [{ index }, pinnedAt(rowId(row), index)];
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
  const aliases = aliasesOf(after.schema);
  // Rows that only lose their definition, as in the Undo of an adoption, stay where they are.
  const isTouched = (name: string): boolean =>
    storedGlobal(before, name) !== storedGlobal(after, name) || Object.hasOwn(aliases, name);
  return before.schema.globals
    .filter((global) => namesOf(global).some(isTouched))
    .flatMap((global) => decodeGlobal(before, global))
    .filter(({ table }) => table.repeatable)
    .flatMap(({ table, rows }) =>
      rows.flatMap((row, index) =>
        later.tableOf(table.name)?.positions.get(rowId(row)) === index
          ? []
          : referencesToRow(table, row, index).filter((reference) => reference.index !== undefined && !reference.pin),
      ),
    )
    .map((reference) => referenceToken(reference));
}
