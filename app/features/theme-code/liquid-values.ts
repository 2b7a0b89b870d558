// How one cell is printed, wherever a snippet has found it.
import { indent } from "~/model/base/indent";
import { readColumn } from "~/model/content/codec/decode";
import { itemTypeOf } from "~/model/content/custom-data/custom-fields";
import type { FieldDefinition } from "~/model/content/definitions/schema";
import { storageOf } from "~/model/content/shop/shop-state";
import { isTypedList } from "~/model/content/values/cells";
import { summarizeCell, type Table } from "~/model/content/values/tables";
import { findFieldType } from "~/model/field-types";
import type { LiquidSource } from "~/model/field-types/contracts/contract";
import { assign, block, guard, literalText, tag, type Lines, type SnippetState } from "./liquid-parts";
import { isTranslated } from "./liquid-translations";

export interface Printing {
  /** Prints a value that isn't empty, or its translation, which must be in `gf_translated`. */
  filled: Lines;
  /** Prints what stands in for an empty one. */
  fallback: Lines;
  /** Whether a translation takes the value's place, and not only that of a part such as its alt text. */
  isReplaced: boolean;
}

type Print = (source: LiquidSource) => Lines;

function translatedOrOriginal(print: Print, source: LiquidSource): Lines {
  // Translations have the native form, whatever the original has.
  const asTranslation = (value: string): Lines => print({ ...source, value, syntax: "native", metafieldType: "json" });
  const [original, translation] = [print(source), asTranslation("gf_translated")];
  if (original.join() === asTranslation(source.value).join()) {
    const either = `gf_translated | default: ${source.value}`;
    const start = `{{ ${source.value} `;
    const [line = "", ...others] = original;
    return others.length === 0 && line.lastIndexOf("{{") === 0 && line.startsWith(start)
      ? [line.replace(start, `{{ ${either} `)]
      : [assign("gf_value", either), ...asTranslation("gf_value")];
  }
  const isLoop = /^\{%- for \w+ in gf_translated\./.test(translation[0] ?? "");
  // A loop over a translation that is missing prints nothing, so it needs no condition.
  if (isLoop && original.length === 1) return [guard("unless gf_translated", original.join("")), ...translation];
  return block("if gf_translated", translation).toSpliced(-1, 0, tag("else"), ...indent(original));
}

/** `place` has Liquid for the cell's value, and for its metafield. */
export function printingOf(
  state: SnippetState,
  table: Table,
  field: FieldDefinition,
  place: Pick<LiquidSource, "value" | "metafield">,
): Printing {
  const type = findFieldType(field.type);
  const { syntax, metafieldType: stored, example } = readColumn(storageOf(state), table, field);
  const metafieldType = isTypedList({ field, metafieldType: stored }) ? itemTypeOf(stored) : stored;
  const { hasImageSettings } = state;
  const source = { ...place, syntax, metafieldType, example, validations: field.rules, hasImageSettings };
  const print: Print = (from) => type?.liquid?.(from) ?? [`{{ ${from.value} | escape }}`];
  const translated = isTranslated(state, field) ? "gf_translated" : undefined;
  const isReplaced = translated !== undefined && type?.translation?.apply === undefined;
  const words = literalText(summarizeCell(field, type?.stored[syntax].absent ?? field.default));
  return {
    filled: isReplaced ? translatedOrOriginal(print, source) : print({ ...source, translated }),
    fallback: !words ? [] : field.type === "color" ? print({ ...source, value: `'${words}'` }) : [words],
    isReplaced,
  };
}
