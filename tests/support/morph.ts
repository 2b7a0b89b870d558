import type { Page } from "@playwright/test";

/**
 * Updates a page's `.blocks` to those of `html` in the way of Shopify's Horizon theme: equal nodes are skipped, and
 * others stay connected while they take the new attributes and children.
 */
export function morphBlocks(page: Page, html: string) {
  return page.evaluate((text) => {
    function update(live, fresh) {
      if (live.isEqualNode(fresh)) return;
      if (live.nodeName !== fresh.nodeName || live.id !== fresh.id) return live.replaceWith(fresh);
      if (!(live instanceof Element)) return void (live.nodeValue = fresh.nodeValue);
      for (const { name, value } of fresh.attributes)
        if (live.getAttribute(name) !== value) live.setAttribute(name, value);
      for (const name of live.getAttributeNames()) if (!fresh.hasAttribute(name)) live.removeAttribute(name);
      const [current, wanted] = [[...live.childNodes], [...fresh.childNodes]];
      wanted.forEach((child, index) => (current[index] ? update(current[index], child) : live.append(child)));
      for (const child of current.slice(wanted.length)) child.remove();
    }
    const fresh = new DOMParser().parseFromString(text, "text/html");
    update(document.querySelector(".blocks"), fresh.querySelector(".blocks"));
  }, html);
}
