// A script of its own, loaded only where variants may have content.
const CHECK_MS = 150;
const lastSeen = new WeakMap<Element, unknown[]>();

// Themes share no event for a change of variant, but all put it in the cart form or in the address.
setInterval(() => {
  for (const block of document.querySelectorAll<HTMLElement>("global-fields-block[data-variant]")) {
    const form = (block.closest(".shopify-section:has(form)") ?? document).querySelector<HTMLFormElement>(
      'form[action*="/cart/add"]:has([name=id])',
    );
    const seen = [form && new FormData(form).get("id"), new URLSearchParams(location.search).get("variant")];
    const chosen = seen.find((id, index) => id && id !== lastSeen.get(block)?.[index]);
    const { dataset } = block;
    // At first the form outranks the address, which may name another product's variant.
    if (typeof chosen === "string" && chosen !== dataset.variant) {
      dataset.variant = chosen;
      delete dataset.version;
      delete dataset.references;
    }
    lastSeen.set(block, seen);
  }
}, CHECK_MS);
