import { isObject, type Json } from "~/model/base/json";
import { Invalid } from "../contracts/contract";
import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "./cell-forms";
import { textAt } from "./json-form";
import type { Measurement, Units } from "./measurement";
import { readNumber, splitQuantity } from "./spelled-number";

/** Beside each unit's name and symbol, by that symbol. */
const OTHER_SPELLINGS: Record<string, RegExp> = {
  g: /^(gr|gm|gramm|gramme)$/,
  kg: /^(kilo|kilogramm|kilogramme)$/,
  in: /^(inch|"|''|″|”|“)$/,
  ft: /^(foot|'|′|’)$/,
  l: /^(ltr|lt)$/,
  ml: /^cc$/,
};
const FRACTION = /^(?:(\d+)[ -])?(\d+)[/⁄](\d+)/;

/** Without what tells `Litres` from `liter`, or `us_fl_oz` from `US fl. oz.`. */
function stemOf(spelling: string): string {
  return spelling
    .toLowerCase()
    .replace("³", "3")
    .replaceAll(/[\s._]/g, "")
    .replace(/(?<=..)s$/, "")
    .replace(/tre$/, "ter");
}

function unitCalled(spelled: string, units: Units): string | undefined {
  const stem = stemOf(spelled);
  return Object.entries(units).find(
    ([name, symbol]) => stem === stemOf(name) || stem === stemOf(symbol) || OTHER_SPELLINGS[symbol]?.test(stem),
  )?.[0];
}

/** `12 1/2"` and `12½"` become decimals, and a foot's mark one that no number holds. */
function withoutFraction(text: string): string {
  return text
    .replace(/[¼-¾⅛-⅞]/, (sign) => ` ${sign.normalize("NFKC")}`)
    .replaceAll(/ +/g, " ")
    .trim()
    .replace(FRACTION, (_all, whole = "0", top: string, bottom: string) =>
      // Three decimals could be taken for thousands.
      (Number(whole) + Number(top) / Number(bottom)).toFixed(6),
    )
    .replace(/''$/, '"')
    .replace(/['’]$/, "′");
}

export function measurementCell(units: Units): SheetForm<Measurement> {
  return {
    numeric: "with-unit",
    write: ({ value, unit }) => `${value} ${units[unit] ?? unit}`,
    read(text, context): Json | Invalid {
      const json = jsonIn(text);
      if (isObject(json)) return { ...json, unit: unitCalled(textAt(json, "unit"), units) ?? textAt(json, "unit") };
      const { number, unit: spelled } = splitQuantity(withoutFraction(text));
      const unit = unitCalled(spelled, units);
      const rivals = ["US", "imperial", "imp"].flatMap(
        (system) => units[unitCalled(system + spelled, units) ?? ""] ?? [],
      );
      if (!unit && rivals.length > 1) return new Invalid(`“${spelled}” has two sizes. Write ${rivals.join(" or ")}.`);
      if (!unit) return new Invalid(`Write a number and one of these units: ${Object.values(units).join(", ")}.`);
      const value = readNumber(number, context);
      return value instanceof Invalid ? value : { value, unit };
    },
  };
}
