import { notImplemented } from "./context.ts";

/** For each filter, the texts of an item that it is compared with. `default` serves terms with no filter name. */
export type Filters<Item> = Record<string, (item: Item) => string[]>;

type Test<Item> = (item: Item) => boolean;

const TOKEN = /[()]|(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\\.|[^\s()"'\\])+/gs;
const TERM = /^(?:(\w+):)?(.*)$/s;

function parseTerm<Item>(token: string, filters: Filters<Item>): Test<Item> {
  const [, name = "default", written = ""] = TERM.exec(token) ?? [];
  const textsOf = Object.hasOwn(filters, name) ? filters[name] : undefined;
  if (!textsOf || /^[<>]/.test(written)) throw notImplemented(`the search term ${token}`);
  const isQuoted = /^["']/.test(written);
  const isPrefix = !isQuoted && /(?<!\\)\*$/.test(written);
  const value = (isQuoted ? written.slice(1, -1) : written.slice(0, isPrefix ? -1 : undefined))
    .replaceAll(/\\(.)/gs, "$1")
    .toLowerCase();
  const wordsOf = (text: string): string => ` ${text.replaceAll(/[^\p{L}\p{N}]+/gu, " ").trim()}`;
  const matches = (text: string): boolean => {
    if (name === "default" || name === "title")
      return `${wordsOf(text)} `.includes(wordsOf(value) + (isPrefix ? "" : " "));
    return isPrefix ? text.startsWith(value) : text === value;
  };
  return (item) => textsOf(item).some((text) => matches(text.toLowerCase()));
}

/** Shopify's search syntax, in which OR binds tighter than AND and neighbouring terms are joined by AND. */
export function search<Item>(items: Item[], query: string | null | undefined, filters: Filters<Item>): Item[] {
  const tokens = query?.match(TOKEN) ?? [];

  function parseOperand(): Test<Item> {
    const token = tokens.shift() ?? "";
    if (token === "(") return parseAll();
    if (token !== "NOT" && !token.startsWith("-")) return parseTerm(token, filters);
    const negated = token === "NOT" || token === "-" ? parseOperand() : parseTerm(token.slice(1), filters);
    return (item) => !negated(item);
  }

  function parseAll(): Test<Item> {
    const groups: Test<Item>[][] = [];
    while (tokens.length > 0 && tokens[0] !== ")") {
      const connective = tokens[0] === "AND" || tokens[0] === "OR" ? tokens.shift() : "AND";
      const alternatives = connective === "OR" ? groups.at(-1) : undefined;
      if (alternatives) alternatives.push(parseOperand());
      else groups.push([parseOperand()]);
    }
    tokens.shift();
    return (item) => groups.every((alternatives) => alternatives.some((test) => test(item)));
  }

  return items.filter(parseAll());
}
