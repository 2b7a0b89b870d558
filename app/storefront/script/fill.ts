import { element } from "~/field-types/render-contract";
import { own, parseJson } from "~/model/json";
import { resolveReferences } from "~/model/resolve";
import { config } from "./api";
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
    const content = await config();
    if (content.version === null) return fallback ? element("div", {}, fallback) : undefined;
    const entries = name === undefined ? parseJson(references) : [{ field: name }, { section: name }];
    const items = itemsOf(content, resolveReferences(content, Array.isArray(entries) ? entries : []));
    return items.length > 0 ? (own(LAYOUTS, layout) ?? plain)(items) : undefined;
  } catch {
    return undefined;
  }
}

export async function fillBlock(block: HTMLElement): Promise<void> {
  const { heading, hint } = block.dataset;
  const content = (await contentFor(block.dataset)) ?? (hint && element("p", {}, hint));
  if (content) {
    block.replaceChildren(heading ? element("h2", { class: "gf-heading" }, heading) : "", content);
    delete block.dataset.loading;
  } else {
    // Shopify's own wrapper goes too, since themes put gaps between blocks.
    (block.closest(".gf-block") ?? block).remove();
  }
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
