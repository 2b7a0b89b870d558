import { htmlToTree } from "./from-html";
import { treeToHtml } from "./to-html";
import { treeToMarkdown } from "./to-markdown";

/** The clipboard's HTML as tidy source. Nothing for words without formatting, which are pasted as they are. */
export function pastedSource(html: string, as: "html" | "markdown"): { source: string; dropped: string[] } | undefined {
  const { tree, dropped } = htmlToTree(html);
  const tidy = treeToHtml(tree);
  const isPlain = as === "html" ? /^(<p>[^<]*<\/p>)?$/.test(tidy) : !/<(?!\/?p>|br>)/.test(tidy);
  // The clipboard's plain text has lost raised digits and a list's numbers, and says nothing of other losses.
  const saysMore = dropped.length > 0 || /<(su[bp]|ol)[\s>]|vertical-align: ?su|mso-list/i.test(html);
  return isPlain && !(saysMore && tidy) ? undefined : { source: as === "html" ? tidy : treeToMarkdown(tree), dropped };
}
