import MarkdownIt from "markdown-it";
import type { Preview, ServerSide } from "../contracts/contract";
import { sanitize } from "../shared/sanitize.server";
import type { Markdown } from "./type";
import { rendered, type Renderer } from "../shared/rendering";

const markdownIt = new MarkdownIt({ html: true });

export const MARKDOWN_RENDERER: Renderer<Preview> = {
  name: "markdown",
  render(source) {
    const { html, dropped } = sanitize(markdownIt.render(source));
    return { html, dropped };
  },
  placeholder: { html: "", dropped: [] },
};

function preview({ markdown }: Markdown): Preview {
  return rendered(MARKDOWN_RENDERER, markdown);
}

// The stored HTML is never trusted: another app may have written it.
const markdown: ServerSide<Markdown> = {
  finish(value, onDropped) {
    const { html, dropped } = preview(value);
    if (dropped.length > 0) onDropped?.(dropped);
    return { ...value, html };
  },
  toPublic: (value) => ({ html: preview(value).html }),
  preview,
  leastLength: (value) => value.markdown.length,
};

export default markdown;
