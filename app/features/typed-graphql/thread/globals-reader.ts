import { own, type Json } from "~/model/base/json";
import { buildContent, contentOf, effectiveValue } from "~/model/content/public/public-content";
import { findField, resolveReferences, type PublicContent, type Resolved } from "~/model/content/public/resolve";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import type { ShopState } from "~/model/content/shop/shop-state";
import { tablesOf, type Row, type Table } from "~/model/content/values/tables";
import { translatedGlobal } from "~/model/content/translations/translations";

/** A section's row, or a field that a reference points at. */
export interface GlobalItem {
  /** Of the section or the field. */
  name: string;
  key?: string | null;
  index?: number;
  values: Record<string, Json>;
}

/** The globals that came with one answer from Shopify, in their canonical forms. They are decoded when first asked for. */
export class GlobalsReader {
  readonly #load: () => ShopState;
  readonly #locales: string[];
  #decoded: PublicContent | undefined;

  constructor(load: () => ShopState, locales: string[] = []) {
    this.#locales = locales;
    this.#load = load;
  }

  get #content(): PublicContent {
    return (this.#decoded ??= this.#decode(this.#load()));
  }

  #decode(state: ShopState): PublicContent {
    const options = { view: effectiveValue, includePrivate: true };
    if (this.#locales.length === 0) return buildContent(state, options);
    const tablesFor = (global: GlobalDefinition): { table: Table; rows: Row[] }[] => {
      const { content } = translatedGlobal(state, global, this.#locales);
      return tablesOf(global).map((table) => ({ table, rows: own(content, table.name) ?? [] }));
    };
    return contentOf(state.schema.globals, tablesFor, options);
  }

  valueOf(name: string): Json {
    return own(this.#content.fields, name) ?? null;
  }

  rowsOf(name: string): GlobalItem[] {
    return (own(this.#content.sections, name) ?? []).map((row) => ({ name, ...row }));
  }

  resolve(references: Json[]): GlobalItem[] {
    return resolveReferences(this.#content, references).flatMap((resolved) => this.#itemsOf(resolved));
  }

  #itemsOf(resolved: Resolved): GlobalItem[] {
    if ("rows" in resolved) return this.rowsOf(resolved.section);
    if ("section" in resolved) return [{ name: resolved.section, ...resolved }];
    const { field, index, value } = resolved;
    const section = findField(this.#content, field)?.section ?? "";
    // A cell of a repeatable section stands for its row.
    if (own(this.#content.definitions, section)?.repeatable)
      return this.rowsOf(section).filter((row) => (index ?? row.index) === row.index);
    return [{ name: field, index, values: { [field]: index === undefined ? value : [value] } }];
  }
}
