import { normalize } from "../../base/normalize";
import { Invalid } from "../contracts/contract";
import type { SheetForm, Spelling } from "../contracts/sheet-contract";

const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_DOT = /^[-+]?(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?$/;
const WITH_COMMA = /^[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?$/;

// From here on Excel shows, and saves, only six digits and an exponent.
const EXCEL_ROUNDS_FROM = 1e11;
const PLAIN = new Intl.NumberFormat("en", { useGrouping: false, maximumFractionDigits: 20 });

/** Without an exponent. */
export function formatNumber(value: number): string {
  return PLAIN.format(value);
}

function bare(text: string): string {
  return normalize(text, "NFKC")
    .replace("−", "-")
    .replaceAll(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, "");
}

/** The decimal mark that a number gives away, if it does. */
export function decimalMarkOf(text: string): Spelling["decimalMark"] {
  const number = bare(text);
  if (AMBIGUOUS.test(number) || WITH_DOT.test(number) === WITH_COMMA.test(number)) return undefined;
  return WITH_DOT.test(number) ? "dot" : "comma";
}

/** A number as people write it, with a dot and no grouping. */
export function readNumber(text: string, { decimalMark }: Spelling): string | Invalid {
  const number = bare(text);
  if (/^[-+]?\d+([.,]\d+)?e[-+]?\d+$/i.test(number)) {
    const value = Number(number.replace(",", "."));
    return Math.abs(value) < EXCEL_ROUNDS_FROM
      ? formatNumber(value)
      : new Invalid(`“${text}” looks rounded by a spreadsheet. Format the column as text, and write it out in full.`);
  }
  if (!/\d/.test(number) || !(WITH_DOT.test(number) || WITH_COMMA.test(number)))
    return new Invalid(`“${text}” isn't a number. Write it like 12.5.`);
  const mark = AMBIGUOUS.test(number) ? decimalMark : (decimalMarkOf(number) ?? "dot");
  if (!mark)
    return new Invalid(
      `“${text}” could be ${number.replace(/[.,]/, "")} or a number with three decimals. Write it without a thousands separator, or choose the decimal mark.`,
    );
  return mark === "dot" ? number.replaceAll(",", "") : number.replaceAll(".", "").replace(",", ".");
}

export const numberCell: SheetForm<string> = {
  numeric: "plain",
  read(text, context) {
    const number = readNumber(text, context);
    return number instanceof Invalid ? number : number.replace(/(?<=\d)\.0*$/, "");
  },
};

/** Parts `12,50 €` or `$12.50` into its number and what stands beside it. */
export function splitQuantity(text: string): { number: string; unit: string } {
  const [, sign = "", before = "", number = "", after = ""] =
    /^(-?)([^\d.,+-]*(?:(?<=\p{L})\. ?)?)([-+]?[\d.,][\d.,'’\s]*(?:(?<=\d)[eE][-+]?\d+)?)(.*)$/su.exec(text) ?? [];
  return { number: number ? sign + number.trim() : text, unit: `${before}${after}`.trim().replace(/\.$/, "") };
}
