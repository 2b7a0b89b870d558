import { serialize } from "parse5";
import { Invalid, type Finishing, type Preview, type ServerSide } from "../contracts/contract";
import { isKeptAsTyped } from "../shared/embeds.server";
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

function keepsMarkup(source: string, finishing: Finishing): boolean {
  const { previous } = finishing;
  const isForeign = typeof previous === "string" && preview(previous).html !== previous;
  return isKeptAsTyped(source, finishing, isForeign ? previous : undefined);
}

const html: ServerSide<string> = {
  keepsMarkup,
  finish(source, finishing) {
    if (keepsMarkup(source, finishing)) return source;
    const { html: safe, dropped, refusal } = preview(source);
    if (refusal) return new Invalid(refusal);
    if (safe.trim() === "") return new Invalid("This HTML has no content. Check for a tag that isn't closed.");
    if (dropped.length > 0) finishing.onDropped?.(dropped);
    return safe;
  },
  toPublic: (source) => ({ html: preview(source).html }),
  preview,
  leastLength: visibleLength,
};

export default html;
