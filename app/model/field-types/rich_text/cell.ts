import { isObject } from "~/model/base/json";
import { Invalid } from "../contracts/contract";
import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "../shared/cell-forms";
import { textToHtml } from "../shared/text-to-html";
import { htmlToTree } from "./from-html";
import { treeToHtml } from "./to-html";
import type { Tree } from "./tree";

// Twice what the metafield holds. Longer input is refused for its size anyway, so it isn't parsed.
const MAX_LENGTH = 131_072;

/** HTML, or plain text whose blank lines part paragraphs. */
const richText: SheetForm<Tree> = {
  write: treeToHtml,
  read(text) {
    const json = jsonIn(text);
    if (isObject(json) && json.type === "root") return json;
    if (text.length > MAX_LENGTH) return new Invalid("This is far too long to store. Shorten it.");
    const { tree, dropped } = htmlToTree(/<\/\w+>|<br/i.test(text) ? text : textToHtml(text));
    return dropped.length > 0 ? new Invalid(`Rich text can't hold ${dropped.join(", ")}. Take that out.`) : tree;
  },
};

export default richText;
