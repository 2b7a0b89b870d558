import type { Converter } from "../contracts/contract";
import { treeFrom } from "../rich_text/tree-renderer";
import { richText } from "../rich_text/type";
import { textToHtml } from "../shared/text-to-html";

const html: Converter<string> = {
  toText: (source) => richText.summarize(treeFrom(source).tree),
  toHtml: (source) => source,
  // Text that holds tags was most likely HTML all along.
  fromText: (text) => (/<\/\w+>/.test(text) ? text : textToHtml(text)),
  fromHtml: (source) => ({ input: source, dropped: [] }),
};

export default html;
