import { own } from "../base/json";
import type { PublicContent, Resolved } from "../content/public/resolve";
import { renderGroup, type BlockContext, type BlockOptions } from "./groups";
import { isEmpty, itemsOf, sourceOf, type Item, type Source } from "./items";

/** What a block's references lead to. */
export interface Shown {
  content: PublicContent;
  resolved: Resolved[];
  /** Those of the selected variant, which follow its product's. */
  ofVariant?: Resolved[];
  /** The owner's own fields stand before them. */
  isAfterFields?: boolean;
}

/** A block's shared content: each field or section once, with each of its rows once. global-fields-block.liquid does the same. */
export function renderBlock(
  { content, resolved, ofVariant = [], isAfterFields = false }: Shown,
  options: BlockOptions,
  context: BlockContext,
): string {
  const filled = (targets: Resolved[]): (Source & { item: Item; global: string })[] =>
    targets.flatMap((target) => {
      const source = sourceOf(content, target);
      const items = itemsOf(content, target, context).filter((item) => !isEmpty(item));
      return items.map((item) => ({ ...source, item, global: source.definition.section ?? source.name }));
    });
  const variants = filled(ofVariant);
  const replaced = new Set(variants.map(({ global }) => own(content.definitions, global)?.variantReplaces && global));
  const groups = new Map<Source["definition"], [Source, Map<unknown, Item>]>();
  for (const { item, ...source } of [...filled(resolved).filter(({ global }) => !replaced.has(global)), ...variants]) {
    const [, items = new Map<unknown, Item>()] = groups.get(source.definition) ?? [];
    groups.set(source.definition, [source, items.set(item.position, item)]);
  }
  const isHeaded = isAfterFields || groups.size > 1;
  return [...groups.values()]
    .map(([source, items]) => renderGroup(source, [...items.values()], isHeaded, options, context))
    .join("");
}
