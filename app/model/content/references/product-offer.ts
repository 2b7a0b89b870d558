import { own } from "~/model/base/json";
import { contentFrom } from "../codec/decode";
import { fieldsOf, isPrivateIn, type GlobalDefinition } from "../definitions/schema";
import { guessLayout } from "../definitions/layout";
import { decodeGlobal, type ShopState } from "../shop/shop-state";
import { rowId, rowPicture, rowTitle, tablesOf, type Content } from "../values/tables";

const MAX_PRESELECTED = 25;
const MATCHABLE = ["text", "multiline", "selection", "multi_selection", "tags"];

/** A global as it is offered for products. Only a list or a repeatable section has rows to choose from. */
export interface Offer {
  name: string;
  label: string;
  isPrivate: boolean;
  /** The rows that are ticked at first when all of it is offered. Null is for all, also those that come later. */
  firstRows: string[] | null;
  rows: { key: string; title: string; picture?: string }[];
  /** The fields that a rule could match its rows by. */
  columns: { name: string; label: string }[];
}

/** Badges are picked for each product, so a row added later shouldn't reach them all. Of size guides, a product needs one. */
function firstRowsOf(global: GlobalDefinition, keys: string[]): string[] | null {
  // Where rows go by country, that picks them.
  if (keys.length === 0 || fieldsOf(global).some(({ type }) => type === "countries")) return null;
  if (fieldsOf(global).some(({ type }) => type === "table")) return keys.length === 1 ? keys : [];
  if (guessLayout(global) !== "badges") return null;
  return keys.length <= MAX_PRESELECTED ? keys : [];
}

export function offerOf(global: GlobalDefinition, content: Content): Offer {
  const rows = (global.repeatable ? tablesOf(global) : []).flatMap((table) =>
    (own(content, table.name) ?? []).map((row, index) => ({
      key: rowId(row),
      title: rowTitle(table, row) || `Row ${index + 1}`,
      picture: rowPicture(table, row),
    })),
  );
  return {
    name: global.name,
    label: global.label,
    isPrivate: fieldsOf(global).every((field) => isPrivateIn(global, field)),
    firstRows: firstRowsOf(
      global,
      rows.map(({ key }) => key),
    ),
    rows,
    columns: (global.kind === "section" && global.repeatable ? global.fields : [])
      .filter(({ type }) => MATCHABLE.includes(type))
      .map(({ name, label }) => ({ name, label })),
  };
}

export function offersIn(state: ShopState): Offer[] {
  return state.schema.globals.map((global) => offerOf(global, contentFrom(decodeGlobal(state, global))));
}
