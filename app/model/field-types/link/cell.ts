import type { SheetForm } from "../contracts/sheet-contract";
import { jsonIn } from "../shared/cell-forms";
import type { Link } from "./type";

const MARKDOWN_LINK = /^\[([^[\]]+)\]\((\S+)\)$/;

/** `Size guide | https://example.com/sizes`, or as Markdown writes it. An address alone is its own text. */
const link: SheetForm<Link> = {
  takesLinks: true,
  write: (value) =>
    `${value.text}${value.url}`.includes("|") ? JSON.stringify(value) : `${value.text} | ${value.url}`,
  read(text, context) {
    if (context.link) return { text, url: context.link };
    const [, words, url] = MARKDOWN_LINK.exec(text) ?? [];
    if (words && url) return { text: words, url };
    const bar = text.lastIndexOf("|");
    return jsonIn(text) ?? { text: bar < 0 ? text : text.slice(0, bar), url: text.slice(bar + 1) };
  },
};

export default link;
