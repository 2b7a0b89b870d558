import MarkdownIt from "markdown-it";
import type { Finishing, Preview, ServerSide } from "../contracts/contract";
import { isKeptAsTyped } from "../shared/embeds.server";
import { textAt } from "../shared/json-form";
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

export const UNSANITISED_MARKDOWN_RENDERER: Renderer<string> = {
  name: "unsanitised-markdown",
  render: (source) => markdownIt.render(source),
  placeholder: "",
};

function preview({ markdown }: Markdown): Preview {
  return rendered(MARKDOWN_RENDERER, markdown);
}

function keepsMarkup(value: Markdown, finishing: Finishing): boolean {
  if (preview(value).dropped.length === 0) return false;
  const stored = textAt(finishing.previous, "html") || undefined;
  return isKeptAsTyped(rendered(UNSANITISED_MARKDOWN_RENDERER, value.markdown), finishing, stored);
}

// The stored HTML is never trusted: another app may have written it.
const markdown: ServerSide<Markdown> = {
  keepsMarkup,
  finish(value, finishing) {
    if (keepsMarkup(value, finishing))
      return { ...value, html: rendered(UNSANITISED_MARKDOWN_RENDERER, value.markdown) };
    const { html, dropped } = preview(value);
    if (dropped.length > 0) finishing.onDropped?.(dropped);
    return { ...value, html };
  },
  toPublic: (value) => ({ html: preview(value).html }),
  preview,
  leastLength: (value) => value.markdown.length,
};

export default markdown;
