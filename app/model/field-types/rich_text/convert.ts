import type { Converter } from "../contracts/contract";
import { textToHtml } from "../shared/text-to-html";
import { htmlToTree } from "./from-html";
import { treeToHtml } from "./to-html";
import type { Tree } from "./tree";

const richText: Converter<Tree> = {
  toHtml: treeToHtml,
  fromText: (text) => htmlToTree(textToHtml(text)).tree,
  fromHtml(html) {
    const { tree, dropped } = htmlToTree(html);
    return { input: tree, dropped };
  },
};

export default richText;
