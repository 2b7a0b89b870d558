import { countOf } from "~/model/base/count-of";
import { fieldsOf, partsOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { rowTitle } from "~/model/content/values/tables";
import { findFieldType } from "~/model/field-types";

export interface GlobalSummary {
  name: string;
  label: string;
  /** Such as "Text" or "Section · 3 rows". */
  shape: string;
  preview: string;
  /** Its labels and names, with those of its fields, for a search. */
  names: string;
  isPrivate: boolean;
  /** How many of a public section's fields are private. */
  exceptions: number;
  hasProblems: boolean;
}

const PREVIEWED_ROWS = 5;

export function summarizeGlobal(state: ShopState, global: GlobalDefinition): GlobalSummary {
  const tables = decodeGlobal(state, global);
  const kind = global.kind === "section" ? "Section" : (findFieldType(global.type)?.label ?? global.type);
  const count = global.repeatable && countOf(tables[0]?.rows.length ?? 0, global.kind === "section" ? "row" : "item");
  const titles = tables.flatMap(({ table, rows }) => rows.slice(0, PREVIEWED_ROWS).map((row) => rowTitle(table, row)));
  const privateCount = fieldsOf(global).filter((field) => field.private).length;
  const isPrivate = global.private || privateCount === fieldsOf(global).length;
  return {
    name: global.name,
    label: global.label,
    shape: count ? `${kind} · ${count}` : kind,
    preview: titles.filter(Boolean).slice(0, PREVIEWED_ROWS).join(" · "),
    names: partsOf(global)
      .map(({ label, name }) => `${label} ${name}`)
      .join(" "),
    isPrivate,
    exceptions: isPrivate ? 0 : privateCount,
    hasProblems: tables.some(({ problems }) => problems.length > 0),
  };
}
