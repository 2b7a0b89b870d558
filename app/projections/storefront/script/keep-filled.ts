// A script of its own, loaded only on a page that has a block.
import { describeFaq } from "./describe-faq";
import { childrenFor } from "./fill";
import type { Host } from "./host";

// A badge shows its description while it has the focus.
addEventListener("keydown", ({ key, target }) => {
  if (key === "Escape" && target instanceof HTMLElement && target.matches(".gf-badges > li")) target.blur();
});

/**
 * Gives a function that fills the block if it needs it, and calls that whenever the block changes. Themes such as
 * Horizon morph a section in place: the element stays connected while it gets the server's attributes and children.
 */
export default function keepFilled(block: HTMLElement, host: Host): () => void {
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
      if (!isFirst && dataset.version) host.asked.clear();
      settings = current;
      children = undefined;
      void childrenFor(block, isFirst, host).then((loaded) => {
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
    describeFaq();
  }

  // Filling calls this once more, which then finds nothing to do.
  new MutationObserver(update).observe(block, { attributes: true, childList: true });
  return update;
}
