// Holds a section whose rows go by vendor, product type or tag against those that the store has.
import { z } from "zod";
import { foldText } from "~/model/base/compare-text";
import { InvalidInput } from "~/model/base/errors";
import type { Json } from "~/model/base/json";
import { contentChanges } from "~/model/content/codec/content-changes.server";
import { newId } from "~/model/content/definitions/ids";
import { findOwningGlobal, withoutRequired, type RowMatch, type Rule } from "~/model/content/definitions/schema";
import { Pins } from "~/model/content/references/pins";
import { RowMatcher } from "~/model/content/rules/row-match";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadProductValues } from "~/platform/shopify/owners/product-values.server";
import { commit, NO_CHANGE } from "~/store/commit.server";
import { requireRule } from "./save-rule.server";

const MAX_LISTED = 250;
const WORD_LISTS = ["tags", "multi_selection"];

export interface RowGaps {
  by: RowMatch["by"];
  /** The label of the matching column. */
  column: string;
  /** The first of the store's vendors, product types or tags that have no row, and how many those are. */
  lacking: string[];
  lackingCount: number;
  /** The same for the titles of the rows that match none. */
  unmatched: string[];
  unmatchedCount: number;
  /** The first vendors or product types that have several rows. */
  repeated: string[];
  /** How many matching rows have nothing in their other cells. */
  bareCount: number;
}

export function matchersOf(state: ShopState, { entries }: Pick<Rule, "entries">): RowMatcher[] {
  const pins = new Pins(state);
  return entries.flatMap((entry) => RowMatcher.of(pins, entry) ?? []);
}

/** One for each, however many spellings the store has. */
export async function distinctValues(admin: Admin, by: RowMatch["by"]): Promise<string[]> {
  const values = (await loadProductValues(admin, by)).map((value) => value.replaceAll(/\s+/g, " ").trim());
  return [...Map.groupBy(values.filter(Boolean), foldText).values()].flatMap((alike) => alike.slice(0, 1));
}

export async function findGaps(admin: Admin, matcher: RowMatcher): Promise<RowGaps> {
  const values = await distinctValues(admin, matcher.match.by);
  const lacking = matcher.lackingAmong(values);
  const matched = new Set(matcher.positionsFor(values));
  const unmatched = matcher.rows.flatMap(({ texts, title }, index) =>
    matched.has(index) ? [] : texts.join(", ") || title || `Row ${index + 1}`,
  );
  return {
    ...{ by: matcher.match.by, column: matcher.field.label },
    ...{ lacking: lacking.slice(0, MAX_LISTED), lackingCount: lacking.length },
    ...{ unmatched: unmatched.slice(0, MAX_LISTED), unmatchedCount: unmatched.length },
    repeated: values
      .filter((value) => matcher.match.by !== "tag" && matcher.positionsFor([value]).length > 1)
      .slice(0, MAX_LISTED),
    bareCount: matcher.rows.filter(({ isBare }, index) => isBare && matched.has(index)).length,
  };
}

export const addMissingRowsShape = z.object({ rule: z.string() });

/** The new rows have only their matching cell, so other required cells may be empty. */
export async function addMissingRows(admin: Admin, { rule }: z.infer<typeof addMissingRowsShape>): Promise<null> {
  await commit(admin, async (state) => {
    const [matcher] = matchersOf(state, requireRule(state, rule));
    const section = matcher && findOwningGlobal(state.schema.globals, matcher.field.name);
    if (!section) throw new InvalidInput({ "": "This rule no longer chooses its rows by a column. Reload the page." });
    const lacking = matcher.lackingAmong(await distinctValues(admin, matcher.match.by));
    if (lacking.length === 0) return NO_CHANGE;
    const { name, type } = matcher.field;
    const cellFor = (value: string): Json => (WORD_LISTS.includes(type) ? [value] : value);
    const tables = decodeGlobal(state, withoutRequired(section));
    const rows = [
      ...(tables[0]?.rows ?? []),
      ...lacking.map((value) => ({ key: newId(), values: { [name]: cellFor(value) } })),
    ];
    return { changes: contentChanges(tables, { [section.name]: rows }) };
  });
  return null;
}
