import { comparable, fold } from "../files/sheet";

export interface Named {
  id: string;
  /** Its spellings. An earlier one wins over another column's later one. */
  names: string[];
}

/** Also without Markdown's emphasis, or the star or colon that a form puts after a label. */
const loosely = (text: string): string =>
  fold(text)
    .replaceAll(/[*`]|:$/g, "")
    .trim()
    .replaceAll(/[\s_-]+/g, " ");

/** Of some things whose names fold alike, those that are spelled just as typed, if any are. */
export function preferExact<Item>(alike: Item[], typed: string, nameOf: (item: Item) => string): Item[] {
  const exact = alike.length > 1 ? alike.filter((item) => comparable(nameOf(item)) === comparable(typed)) : [];
  return exact.length > 0 ? exact : alike;
}

/** Finds what a heading stands for. A spelling that two columns share equally stands for neither. */
export function nameFinder(columns: Named[]): (heading: string) => string | undefined {
  const depth = Math.max(0, ...columns.map(({ names }) => names.length));
  const tiers = [fold, loosely].flatMap((normalise) =>
    Array.from({ length: depth }, (_unused, tier) => ({
      normalise,
      tier,
      byName: Map.groupBy(columns, ({ names }) => normalise(names[tier] ?? "")),
    })),
  );
  return (heading) => {
    if (heading === "" || heading.length > 1000) return undefined;
    const spellings = new Map([fold, loosely].map((normalise) => [normalise, normalise(heading)]));
    for (const { normalise, tier, byName } of tiers) {
      const spelling = spellings.get(normalise);
      const alike = spelling ? byName.get(spelling) : undefined;
      if (!alike) continue;
      const [found, rival] = preferExact(alike, heading, ({ names }) => names[tier] ?? "");
      return rival ? undefined : found?.id;
    }
    return undefined;
  };
}

export interface MetafieldHeading {
  /** `namespace.key` */
  key: string;
  /** The kind of owner, where the heading says. */
  scope?: string;
  /** Shopify's name for its type, where the heading says. */
  type?: string;
}

/** As Matrixify and Shopify's product CSV head a metafield's column. */
export function metafieldHeading(heading: string): MetafieldHeading | undefined {
  const text = heading.length > 1000 ? "" : fold(heading);
  const [, variant, matrixify, type] = /^(variant )?metafield ?: ?([^\s[]+) ?(?:\[(.*)\])?$/.exec(text) ?? [];
  if (matrixify) return { key: matrixify, scope: variant && "variant", type };
  const [, scope, key] = /\((\w+)\.metafields\.([^\s()]+)\)$/.exec(text) ?? [];
  return key ? { key, scope } : undefined;
}

/** Shopify's and Matrixify's product sheets have a Title too, which says nothing of a section's. */
export function productSheetIn(headings: string[]): string | undefined {
  const has = (pattern: RegExp): boolean => headings.some((heading) => pattern.test(fold(heading)));
  return has(/^(url )?handle$/) && has(/^(variant (id|sku|price)|option1 value|body \(?html\)?)$/)
    ? "a sheet of products"
    : undefined;
}
