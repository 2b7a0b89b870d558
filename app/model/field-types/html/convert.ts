import type { Converter } from "../contracts/contract";
import { htmlToTree } from "../rich_text/from-html";
import { richText } from "../rich_text/type";
import { textToHtml } from "../shared/text-to-html";

const html: Converter<string> = {
  toText: (source) => richText.summarize(htmlToTree(source).tree),
  toHtml: (source) => source,
  // Text that holds tags was most likely HTML all along.
  fromText: (text) => (/<\/\w+>/.test(text) ? text : textToHtml(text)),
  fromHtml: (source) => ({ input: source, dropped: [] }),
};

export default html;
