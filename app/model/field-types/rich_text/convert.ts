import type { Converter } from "../contracts/contract";
import { textToHtml } from "../shared/text-to-html";
import { treeFrom } from "./tree-renderer";
import { treeToHtml } from "./to-html";
import type { Tree } from "./tree";

const richText: Converter<Tree> = {
  toHtml: treeToHtml,
  fromText: (text) => treeFrom(textToHtml(text)).tree,
  fromHtml(html) {
    const { tree, dropped } = treeFrom(html);
    return { input: tree, dropped };
  },
};

export default richText;
