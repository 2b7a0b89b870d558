import { NodeTypes, type LiquidHtmlNode, type LiquidVariableLookup } from "@shopify/liquid-html-parser";

/** What is known of variables: the shop itself, or a quoted text. Everything else is unknown and left out. */
export type Variables = Map<string, string>;

export const SHOP = "shop";

function textOf(known: string | undefined): string | undefined {
  return known?.startsWith("'") ? known.slice(1) : undefined;
}

/** The lookup's parts, with `['shop']` and `[name]` read like `shop`. Undefined for a part that can't be known. */
function pathOf({ name, lookups }: LiquidVariableLookup, variables: Variables): (string | undefined)[] {
  return [...(name === null ? [] : [name]), ...lookups.map((lookup) => textFrom(lookup, variables))];
}

export function evaluate(node: LiquidHtmlNode, variables: Variables): string | undefined {
  if (node.type === NodeTypes.String) return `'${node.value}`;
  if (node.type === NodeTypes.LiquidVariable) {
    const defaults = node.filters.filter(({ name }) => name === "default").flatMap(({ args }) => args);
    if (defaults.some((argument) => evaluate(argument, variables) === SHOP)) return SHOP;
    return node.filters.length === defaults.length ? evaluate(node.expression, variables) : undefined;
  }
  if (node.type !== NodeTypes.VariableLookup) return undefined;
  const [name = "", ...rest] = pathOf(node, variables);
  return rest.length === 0 ? variables.get(name) : undefined;
}

export function textFrom(node: LiquidHtmlNode, variables: Variables): string | undefined {
  return textOf(evaluate(node, variables));
}

/** `possibly` where the shop is indexed by a name that is only known at run time. */
export function readsShopMetafields(
  lookup: LiquidVariableLookup,
  variables: Variables,
): "certainly" | "possibly" | false {
  const path = pathOf(lookup, variables);
  if (variables.get(path[0] ?? "") !== SHOP || path.length < 2) return false;
  return path[1] === undefined ? "possibly" : path[1] === "metafields" && "certainly";
}

/** Branches aren't followed, so a variable that may be the shop stays the shop. */
export function assign(variables: Variables, name: string, value: string | undefined): void {
  const earlier = variables.get(name);
  if (earlier === SHOP) return;
  if (value === SHOP || (value !== undefined && (earlier ?? value) === value)) variables.set(name, value);
  else variables.set(name, "?");
}
