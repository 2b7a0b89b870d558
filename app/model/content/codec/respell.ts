import { dequal } from "dequal";
import { parseTree } from "jsonc-parser";
import type { Json } from "~/model/base/json";

/**
 * A list as JSON, laid out like the stored one. Other apps space and escape JSON in their own ways, and an item that is
 * stored already keeps its very text.
 */
export function spellLike(storedText: string, stored: Json[], items: Json[]): string {
  if (dequal(stored, items)) return storedText;
  const nodes = storedText === JSON.stringify(stored) ? [] : (parseTree(storedText)?.children ?? []);
  const [first, second] = nodes;
  const last = nodes.at(-1);
  if (!first || !last || items.length === 0) return JSON.stringify(items);
  const texts = nodes.map(({ offset, length }) => storedText.slice(offset, offset + length));
  const known = new Map(stored.map((item, index) => [item, texts[index]]));
  const spelled = items.map((item, index) => (item === stored[index] ? texts[index] : known.get(item)));
  return [
    storedText.slice(0, first.offset),
    spelled
      .map((text, index) => text ?? JSON.stringify(items[index]))
      .join(second ? storedText.slice(first.offset + first.length, second.offset) : ","),
    storedText.slice(last.offset + last.length),
  ].join("");
}
