import type { SheetForm } from "../contracts/sheet-contract";
import { looksLikeHtml } from "../shared/text-to-html";
import { visibleLength } from "../shared/visible-length";

const html: SheetForm<string> = {
  takesLinks: true,
  keepsEntities: true,
  leastLength: visibleLength,
  read: (text, context) => (looksLikeHtml(text) ? text : (context.html ?? text)),
};

export default html;
