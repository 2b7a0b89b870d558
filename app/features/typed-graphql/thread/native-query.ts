/** A field of the query that Shopify is sent. Every alias in a query is its own. */
export interface NativeField {
  alias: string;
  /** Its name and arguments. */
  call: string;
  /** The type condition that it is selected under. */
  on?: string;
  /** Nothing for a scalar. */
  children?: NativeField[];
  /** For a connection. */
  pageSize?: number;
  /** An edge or page info, which cost nothing themselves. */
  isFree?: boolean;
  isCount?: boolean;
  /** It tells an object's type or identity, so every part of a split query has it. */
  isShared?: boolean;
}

export const MAX_REQUEST_COST = 1000;
const COUNT_COST = 10;

/** Shopify's formula as far as it is known. Should Shopify count more, its own refusal is passed on. */
export function costOf(fields: NativeField[]): number {
  const byCondition = new Map<string | undefined, number>();
  for (const { on, children, pageSize, isFree, isCount } of fields) {
    const inner = children ? costOf(children) : 0;
    const own = isCount ? COUNT_COST : 1;
    const cost =
      pageSize === undefined
        ? inner + (children && !isFree ? own : 0)
        : 2 + inner * Math.floor(2 * Math.log(Math.max(2, pageSize)));
    byCondition.set(on, (byCondition.get(on) ?? 0) + cost);
  }
  const always = byCondition.get(undefined) ?? 0;
  byCondition.delete(undefined);
  return always + Math.max(0, ...byCondition.values());
}

export function printFields(fields: NativeField[]): string {
  const groups = [...Map.groupBy(fields, ({ on }) => on)].map(([on, own]) => {
    const text = own
      .map(({ alias, call, children }) => `${alias}: ${call}${children ? ` ${printFields(children)}` : ""}`)
      .join(" ");
    return on ? `... on ${on} { ${text} }` : text;
  });
  return `{ ${groups.join(" ") || "__typename"} }`;
}

/** `wrap` puts fields in their place in the whole query, to be costed there. */
function split(fields: NativeField[], wrap: (fields: NativeField[]) => NativeField[]): NativeField[][] {
  const shared = fields.filter(({ isShared }) => isShared);
  const fits = (own: NativeField[]): boolean => costOf(wrap(own)) <= MAX_REQUEST_COST;
  const pieces = fields
    .filter(({ isShared }) => !isShared)
    .flatMap((field) => {
      if (fits([field]) || !field.children) return field;
      return split(field.children, (children) => wrap([{ ...field, children }])).map((children) => ({
        ...field,
        children,
      }));
    });
  const parts: NativeField[][] = [];
  for (const piece of pieces) {
    const part = parts.find((own) => !own.some(({ alias }) => alias === piece.alias) && fits([...own, piece]));
    if (part) part.push(piece);
    else parts.push([...shared, piece]);
  }
  return parts.length > 0 ? parts : [shared];
}

/** As few queries as stay within Shopify's limit. One that can't be split further may still be over it. */
export function splitByCost(fields: NativeField[]): NativeField[][] {
  return costOf(fields) <= MAX_REQUEST_COST ? [fields] : split(fields, (own) => own);
}

export class DataMoved extends Error {}

/** Joins the answers to the parts of a split query. A part that failed somewhere leaves null there. */
export function mergeData(first: unknown, second: unknown, identities: Set<string>): unknown {
  if (first === null || second === null) return null;
  if (Array.isArray(first) && Array.isArray(second)) {
    if (first.length !== second.length) throw new DataMoved();
    return first.map((item, index) => mergeData(item, second[index], identities));
  }
  if (typeof first !== "object" || typeof second !== "object") return first ?? second;
  const [a, b] = [first, second] as [Record<string, unknown>, Record<string, unknown>];
  const shared = Object.keys(b).filter((alias) => alias in a);
  if (shared.some((alias) => identities.has(alias) && a[alias] !== b[alias])) throw new DataMoved();
  return {
    ...a,
    ...b,
    ...Object.fromEntries(shared.map((alias) => [alias, mergeData(a[alias], b[alias], identities)])),
  };
}
