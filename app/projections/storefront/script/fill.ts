import { own, parseJson } from "~/model/base/json";
import { resolveReferences } from "~/model/content/resolve";
import { element } from "~/model/field-types/contracts/render-contract";
import { loadConfig } from "./api";
import { itemsOf } from "./items";
import { LAYOUTS, plain } from "./layouts";

/** What a block or the bar shows for its settings, or nothing. It never rejects. */
async function contentFor({
  name,
  references = "",
  layout = "",
  fallback,
}: DOMStringMap): Promise<HTMLElement | undefined> {
  try {
    const { content } = await loadConfig();
    if (!content) return fallback ? element("div", {}, fallback) : undefined;
    const entries = name === undefined ? parseJson(references) : [{ field: name }, { section: name }];
    const items = itemsOf(content, resolveReferences(content, Array.isArray(entries) ? entries : []));
    return items.length > 0 ? (own(LAYOUTS, layout) ?? plain)(items) : undefined;
  } catch {
    return undefined;
  }
}

/** A block's heading, content and hint for the theme editor. None if it has nothing to show. */
export async function childrenFor(block: HTMLElement): Promise<HTMLElement[]> {
  const { failure } = await loadConfig();
  const content = await contentFor(block.dataset);
  const { heading, hint } = block.dataset;
  // A failure is named even beside a remembered answer or the fallback text, which would hide it from the merchant.
  const note = failure ? block.getAttribute(`data-hint-${failure}`) : !content && hint;
  if (!content && !note) return [];
  const children = [
    heading && element("h2", { class: "gf-heading" }, heading),
    content,
    note && element("p", { class: "gf-note" }, note),
  ];
  return children.filter((child) => typeof child === "object" && child !== null);
}

export async function showAnnouncement({ announcement, fallback, label = "" }: DOMStringMap): Promise<void> {
  const { body } = document;
  const content = await contentFor({ name: announcement, fallback });
  if (content) {
    const bar = element("aside", { class: "gf-announcement", "aria-label": label }, content);
    const makeRoom = (): void => {
      body.style.paddingTop = `${bar.offsetHeight}px`;
    };
    body.prepend(bar);
    makeRoom();
    addEventListener("resize", makeRoom);
    addEventListener("load", makeRoom);
  }
  body.dataset.gfAnnounced = "";
}
