import { asked } from "./ask-proxy";
import { childrenFor } from "./fill";
import { whenParsed } from "./page-settings";

/**
 * Gives a function that fills the block if it needs it, and calls that whenever the block changes. Themes such as
 * Horizon morph a section in place: the element stays connected while it gets the server's attributes and children.
 */
export function keepFilled(block: HTMLElement): () => void {
  const { dataset } = block;
  const currentSettings = (): string =>
    JSON.stringify(
      Object.entries(dataset)
        .filter(([name]) => name !== "loading")
        .sort(),
    );
  let settings: string | undefined;
  /** Nothing while they are loading. */
  let children: Element[] | undefined;

  function update(): void {
    const current = currentSettings();
    if (current !== settings) {
      // What the server has printed since may be newer than the answer that this page has.
      const isFirst = !settings;
      if (!isFirst && dataset.version) asked.clear();
      settings = current;
      children = undefined;
      void whenParsed
        .then(() => childrenFor(block, isFirst))
        .then((loaded) => {
          if (settings !== current) return;
          children = loaded;
          show();
        });
    } else if (!block.firstElementChild || "loading" in dataset) {
      // The same nodes go back before the next paint, so nothing flashes and an open accordion stays open.
      show();
    }
  }

  function show(): void {
    if (!children) return;
    // Shopify's wrapper stays, hidden by the stylesheet, so that a later update finds its place.
    if (children.length === 0 && !dataset.variant) block.remove();
    if (children.at(-1) != block.lastElementChild) {
      block.replaceChildren(...children);
      delete dataset.version;
      settings = currentSettings();
    }
    delete dataset.loading;
  }

  // Filling calls this once more, which then finds nothing to do.
  new MutationObserver(update).observe(block, { attributes: true, childList: true });
  return update;
}
