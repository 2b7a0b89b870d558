import {
  dateFromSerial,
  format,
  getFormatDateInfo,
  getFormatFromId,
  getFormatInfo,
  isValidFormat,
  round,
} from "numfmt";
import { looksRounded, type Cell, type RichCell } from "./sheet";

/** Shows a cell's value as its style says. */
export interface NumberFormat {
  number: (value: number) => Cell;
  text: (text: string) => string;
  isDate?: boolean;
}

const MAX_CODE_LENGTH = 255;
const LAST_DAY = 2_958_465;
export const DAYS_UNTIL_1904 = 1462;
/** These two follow the settings of whoever opens the file, so no spelling of theirs is the right one. */
const LOCAL_DATES: Record<number, string> = { 14: "yyyy-mm-dd", 22: "yyyy-mm-dd hh:mm:ss" };
/** Likewise, these show that person's own currency. */
const LOCAL_CURRENCIES = [5, 6, 7, 8, 42, 44];
/** A format says whose dollar, crown or yen it means by a locale: `[$$-1009]` or `[$$-en-CA]`. */
const CURRENCIES: [RegExp, string][] = [
  [/^\$-(409|en-US)$/i, "USD"],
  [/^\$-(1009|C0C|\w+-CA)$/i, "CAD"],
  [/^\$-(C09|en-AU)$/i, "AUD"],
  [/^\$-(1409|en-NZ)$/i, "NZD"],
  [/^\$-(80A|es-MX)$/i, "MXN"],
  [/^\$-(1004|4809|\w+-SG)$/i, "SGD"],
  [/^[¥￥]-(411|ja-JP)$/i, "JPY"],
  [/^[¥￥]-(804|zh-CN)$/i, "CNY"],
  [/^kr-(41D|sv-SE)$/i, "SEK"],
  [/^kr\.?-(406|da-DK)$/i, "DKK"],
  [/^kr-(414|nb-NO)$/i, "NOK"],
];

/** Excel keeps 15 digits. What lies beyond them is noise from its arithmetic, and a longer number has lost some. */
export function generalNumber(value: number): Cell {
  return Math.abs(value) >= 1e15
    ? { text: value.toExponential(5).toUpperCase(), isRounded: true }
    : Number(value.toPrecision(15));
}

export const GENERAL: NumberFormat = { number: generalNumber, text: (text) => text };

function dateCell(code: string, serial: number, text: string): RichCell {
  const [year, month, ...rest] = dateFromSerial(serial);
  const moment = new Date(Date.UTC(year, month - 1, ...rest)).toISOString().slice(0, 19).replace("T", " ");
  return { text, moment, date: getFormatDateInfo(code).type === "date" ? moment.slice(0, 10) : moment };
}

function unitOf(code: string): string {
  const tag = /\[\$([^\]-]+-[^\]]+)\]/.exec(code)?.[1] ?? "";
  const currency = CURRENCIES.find(([pattern]) => pattern.test(tag))?.[1];
  return (
    currency ??
    format(code, 1)
      .replace(/\d([\d.,'’\s/]*\d)?[.,]?/, " ")
      .trim()
  );
}

/** `own` is the workbook's code for the id. Without one, the id is one of Excel's own. */
export function numberFormat(id: number, own: string | undefined, countsFrom1904: boolean): NumberFormat {
  const code = own ?? LOCAL_DATES[id] ?? getFormatFromId(id);
  if (/^(general|@|)$/i.test(code) || code.length > MAX_CODE_LENGTH || !isValidFormat(code)) return GENERAL;
  const { type, isDate, isPercent, maxDecimals, scale } = getFormatInfo(code);
  const hasDay = isDate && type !== "time";
  const isFixed = ["number", "grouped", "currency", "percent"].includes(type) && (scale === 1 || isPercent);
  const unit = isDate || (own === undefined && LOCAL_CURRENCIES.includes(id)) ? "" : unitOf(code);
  return {
    isDate,
    text: (text) => (code.includes("@") ? format(code, text) : text),
    number(stored) {
      const general = generalNumber(stored);
      if (typeof general !== "number" || (hasDay && (general < 0 || general > LAST_DAY))) return general;
      const value = hasDay && countsFrom1904 ? general + DAYS_UNTIL_1904 : general;
      const text = format(code, value).replaceAll(/ +/g, " ").trim();
      const source: RichCell["source"] = [value, code];
      if (looksRounded(text)) return { text, isRounded: true };
      if (isDate) return { ...(hasDay ? dateCell(code, value, text) : { text }), source };
      const number = isFixed ? round(value, maxDecimals + (isPercent ? 2 : 0)) : value;
      return { text, number, ...(unit && { unit }), source };
    },
  };
}
