import type { Converter } from "../contracts/contract";
import { treeFrom, treeFromText } from "./tree-renderer";
import { treeToHtml } from "./to-html";
import type { Tree } from "./tree";

const richText: Converter<Tree> = {
  toHtml: treeToHtml,
  fromText(text, _shop, onDropped) {
    const { tree, dropped } = treeFromText(text);
    onDropped?.(dropped);
    return tree;
  },
  fromHtml(html) {
    const { tree, dropped } = treeFrom(html);
    return { input: tree, dropped };
  },
};

export default richText;
