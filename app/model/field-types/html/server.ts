import { serialize } from "parse5";
import { Invalid, type Preview, type ServerSide } from "../contracts/contract";
import { parseHtml } from "../shared/parse-html";
import { sanitize } from "../shared/sanitize.server";
import { rendered, type Renderer } from "../shared/rendering";
import { visibleLength } from "../shared/visible-length";

export const HTML_RENDERER: Renderer<Preview> = {
  name: "html",
  // Only HTML that needs it is parsed first, since that also respells what was written by hand.
  render: (source) => sanitize(/<style|mso-?list/i.test(source) ? serialize(parseHtml(source)) : source),
  placeholder: { html: "…", dropped: [] },
};

function preview(source: string): Preview {
  return rendered(HTML_RENDERER, source);
}

const html: ServerSide<string> = {
  finish(source, onDropped) {
    const { html: safe, dropped, refusal } = preview(source);
    if (refusal) return new Invalid(refusal);
    if (safe.trim() === "") return new Invalid("This HTML has no content. Check for a tag that isn't closed.");
    if (dropped.length > 0) onDropped?.(dropped);
    return safe;
  },
  toPublic: (source) => ({ html: preview(source).html }),
  preview,
  leastLength: visibleLength,
};

export default html;
