// Markup that sanitising removes, such as a script, is called an embed here.
import { parse, type DefaultTreeAdapterTypes as Html } from "parse5";
import type { Finishing } from "../contracts/contract";
import { rendered, type Renderer } from "./rendering";
import { isAllowed } from "./sanitize.server";

// The markup lands in the middle of a page, where a tag or a quote that it leaves open is closed by what follows.
const BEFORE = "<body>.";
const AFTER = `\n'"><i>`;
const PAGE_PARTS = ["html", "head", "body"];

/** Each element that sanitising would change, with its attributes and its own text, as a browser reads it. */
function embedsIn(source: string): string[] {
  const embeds: string[] = [];
  const due: Html.Node[] = [parse(BEFORE + source + AFTER)];
  for (let node = due.pop(); node; node = due.pop()) {
    const children = "content" in node ? node.content.childNodes : "childNodes" in node ? node.childNodes : [];
    for (const child of children) due.push(child);
    if (!("tagName" in node) || (PAGE_PARTS.includes(node.tagName) && node.attrs.length === 0)) continue;
    const attributes = Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]));
    const code = /^(script|style|noscript)$/.test(node.tagName) ? children : [];
    if (!isAllowed(node.tagName, attributes))
      embeds.push(JSON.stringify([node.tagName, attributes, code.map((child) => "value" in child && child.value)]));
  }
  return embeds;
}

export const EMBEDS_RENDERER: Renderer<string[]> = { name: "embeds", render: embedsIn, placeholder: [] };

/**
 * Whether HTML is stored as it is, and not sanitised. That is so where its field allows embeds. It is also so for an edit
 * of HTML that another app wrote, as long as the edit brings no embed of its own.
 */
export function isKeptAsTyped(html: string, { validations }: Finishing, foreign: string | undefined): boolean {
  if (validations.embeds) return true;
  if (foreign === undefined) return false;
  const known = new Set(rendered(EMBEDS_RENDERER, foreign));
  return rendered(EMBEDS_RENDERER, html).every((embed) => known.has(embed));
}
