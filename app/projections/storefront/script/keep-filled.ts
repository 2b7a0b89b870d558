import { childrenFor } from "./fill";

/** The data attributes that decide what a block shows. */
const SETTINGS = ["name", "references", "layout", "heading", "fallback", "hint", "locale", "gfProxy"];

/**
 * Gives a function that fills the block if it needs it, and calls that whenever the block changes. Themes such as
 * Horizon morph a section in place: the element stays connected while it gets the server's attributes and no children.
 */
export function keepFilled(block: HTMLElement): () => void {
  let settings: string | undefined;
  /** Nothing while they are loading. */
  let children: HTMLElement[] | undefined;

  function update(): void {
    const current = JSON.stringify(SETTINGS.map((name) => block.dataset[name]));
    if (current !== settings) {
      settings = current;
      children = undefined;
      void childrenFor(block).then((loaded) => {
        if (settings !== current) return;
        children = loaded;
        show();
      });
    } else if (!block.firstElementChild || "loading" in block.dataset) {
      // The same nodes go back before the next paint, so nothing flashes and an open accordion stays open.
      show();
    }
  }

  function show(): void {
    // Shopify's wrapper stays, hidden by the stylesheet, so that a later update finds its place.
    if (children?.length === 0) block.remove();
    else if (children) {
      block.replaceChildren(...children);
      delete block.dataset.loading;
    }
  }

  // Filling calls this once more, which then finds nothing to do.
  new MutationObserver(update).observe(block, { attributes: true, childList: true });
  return update;
}
