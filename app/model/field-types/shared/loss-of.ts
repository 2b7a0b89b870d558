import { shorten } from "../../base/differences";

const MAX_QUOTES = 3;
const MAX_LENGTH = 40;

/** Names a loss with the first few texts that it befell, so that they can be found. Empty where there are none. */
export function lossOf(what: string, texts: string[]): string[] {
  const distinct = [...new Set(texts.map((text) => shorten(text.replaceAll(/\s+/g, " ").trim(), MAX_LENGTH)))].filter(
    Boolean,
  );
  const quotes = distinct.slice(0, MAX_QUOTES).map((text) => `“${text}”`);
  if (distinct.length > MAX_QUOTES) quotes.push(`${distinct.length - MAX_QUOTES} more`);
  return quotes.length > 0 ? [`${what} ${new Intl.ListFormat("en").format(quotes)}`] : [];
}
