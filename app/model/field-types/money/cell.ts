import { Invalid } from "../contracts/contract";
import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "../shared/cell-forms";
import { readNumber, splitQuantity } from "../shared/spelled-number";
import type { Money } from "./type";

/** Several currencies share a symbol, so one counts only where it is the store's own or has no rival. */
function currencyCalled(unit: string, currency: string): string | undefined {
  const own = new Intl.NumberFormat("en", { style: "currency", currency, currencyDisplay: "narrowSymbol" })
    .formatToParts(1)
    .find(({ type }) => type === "currency")?.value;
  if (unit === "" || unit === own) return currency;
  return /^[a-z]{3}$/i.test(unit) ? unit.toUpperCase() : unit === "€" ? "EUR" : unit === "£" ? "GBP" : undefined;
}

const money: SheetForm<Money> = {
  numeric: "with-unit",
  write: ({ amount, currency_code: currency }) => `${amount} ${currency}`,
  read(text, context) {
    const json = jsonIn(text);
    if (json !== undefined) return json;
    const { number, unit } = splitQuantity(text);
    const amount = readNumber(number, context);
    const currency = currencyCalled(unit, context.currencyCode);
    if (amount instanceof Invalid) return amount;
    return currency ? { amount, currency_code: currency } : new Invalid(`Write “${unit}” as a code, such as USD.`);
  },
};

export default money;
