/** What narrows a list of products or other owners. The page's address holds the same names. */
export interface ListFilter {
  query?: string;
  /** A global's name, with a slash and a row's id if it is about one row. `has` also takes `RULE_MARK` and a rule's name. */
  has?: string;
  lacks?: string;
  /** For products: tags, a product type or a vendor. */
  by?: string;
  value?: string;
}

const NAMES = ["query", "has", "lacks", "by", "value"];
const MAX_LENGTH = 1000;

export function filterIn(params: URLSearchParams): Record<string, string> {
  return Object.fromEntries(
    [...params].flatMap(([name, value]) =>
      NAMES.includes(name) && value !== "" ? [[name, value.slice(0, MAX_LENGTH)]] : [],
    ),
  );
}
