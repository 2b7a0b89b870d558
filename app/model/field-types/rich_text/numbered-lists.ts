import { textNode, type Block, type Inline, type ListItem } from "./tree";

export function withMarker(marker: string | undefined, line: Inline[]): Inline[] {
  return marker ? [textNode(`${marker} `, {}), ...line] : line;
}

/** Shopify's lists always count 1, 2, 3. One that counts otherwise becomes paragraphs, with its numbers typed out. */
export function keepingNumbers(block: Block, numbers: Map<ListItem, string | undefined>): Block[] {
  if (block.type !== "list") return [block];
  const numberOf = (item: ListItem, index: number): string => numbers.get(item) ?? `${index + 1}.`;
  if (block.children.every((item, index) => numberOf(item, index) === `${index + 1}.`)) return [block];
  return block.children.map((item, index) => ({
    type: "paragraph",
    children: withMarker(numberOf(item, index), item.children),
  }));
}
