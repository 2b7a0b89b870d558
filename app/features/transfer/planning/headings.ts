import { fold } from "../files/sheet";

export interface Named {
  id: string;
  /** Its spellings. An earlier one wins over another column's later one. */
  names: string[];
}

const loosely = (text: string): string => fold(text).replaceAll(/[\s_-]+/g, " ");

/** Finds what a heading stands for. A spelling that two columns share equally stands for neither. */
export function nameFinder(columns: Named[]): (heading: string) => string | undefined {
  const depth = Math.max(0, ...columns.map(({ names }) => names.length));
  const tiers = [fold, loosely].flatMap((normalise) =>
    Array.from({ length: depth }, (_unused, tier) => ({
      normalise,
      byName: Map.groupBy(columns, ({ names }) => normalise(names[tier] ?? "")),
    })),
  );
  return (heading) => {
    if (heading === "" || heading.length > 1000) return undefined;
    const found = tiers
      .values()
      .map(({ normalise, byName }) => byName.get(normalise(heading)))
      .find(Boolean);
    return found?.length === 1 ? found[0]?.id : undefined;
  };
}

export interface MetafieldHeading {
  /** `namespace.key` */
  key: string;
  /** The kind of owner, where the heading says. */
  scope?: string;
}

/** As Matrixify and Shopify's product CSV head a metafield's column. */
export function metafieldHeading(heading: string): MetafieldHeading | undefined {
  const text = heading.length > 1000 ? "" : fold(heading);
  const [, variant, matrixify] = /^(variant )?metafield ?: ?([^\s[]+) ?(\[.*\])?$/.exec(text) ?? [];
  if (matrixify) return { key: matrixify, scope: variant && "variant" };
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
