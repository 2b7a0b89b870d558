import MarkdownIt from "markdown-it";
import type { Preview, ServerSide } from "../contracts/contract";
import { sanitize } from "../shared/sanitize.server";
import type { Markdown } from "./type";

const renderer = new MarkdownIt({ html: true });

function preview({ markdown }: Markdown): Preview {
  return sanitize(renderer.render(markdown));
}

// The stored HTML is never trusted: another app may have written it.
const markdown: ServerSide<Markdown> = {
  finish: (value) => ({ ...value, html: preview(value).html }),
  toPublic: (value) => ({ html: preview(value).html }),
  preview,
};

export default markdown;
