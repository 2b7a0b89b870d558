import { isObject } from "~/model/base/json";
import { Invalid } from "../contracts/contract";
import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "../shared/cell-forms";
import { looksLikeHtml } from "../shared/text-to-html";
import { treeFrom, treeFromText } from "./tree-renderer";
import { treeToHtml } from "./to-html";
import type { Tree } from "./tree";
import { visibleLength } from "../shared/visible-length";

// Twice what the metafield holds. Longer input is refused for its size anyway, so it isn't parsed.
const MAX_LENGTH = 131_072;

/** HTML, Markdown, or plain text whose blank lines part paragraphs. */
const richText: SheetForm<Tree> = {
  takesLinks: true,
  keepsEntities: true,
  write: treeToHtml,
  leastLength: (text) => (text.startsWith("{") ? 0 : visibleLength(text)),
  read(text, { html, note }) {
    const json = jsonIn(text);
    if (isObject(json) && json.type === "root") return json;
    if (text.length > MAX_LENGTH) return new Invalid("This is far too long to store. Shorten it.");
    const { tree, dropped, dangerous } = html && !looksLikeHtml(text) ? treeFrom(html) : treeFromText(text);
    if (dangerous.length > 0) return new Invalid(`Rich text can't hold ${dangerous.join(" or ")}. Take that out.`);
    const reason = `Rich text can't hold ${dropped.join(", ")}`;
    if (tree.children.length === 0)
      return new Invalid(
        `${dropped.length > 0 ? `${reason}, and this` : "This"} has no text. To clear the value, write [clear].`,
      );
    if (dropped.length > 0) note?.(`${reason}, so that is left out.`);
    return tree;
  },
};

export default richText;
