import type { RenderContext } from "~/model/field-types/contracts/render-contract";

const DEFAULT_PROXY_PATH = "/apps/global-fields";

/** The token of a preview link. It is kept nowhere, so a page without it shows no draft. */
export const preview = new URLSearchParams(location.search).get("gf_preview");

/** The script loads asynchronously, perhaps before the elements that carry its settings. */
export const whenParsed = new Promise<unknown>((resolve) => {
  if (document.readyState === "loading") document.addEventListener("readystatechange", resolve);
  else resolve(undefined);
});

export function settingsOf(selector: string): DOMStringMap[] {
  return [...document.querySelectorAll<HTMLElement>(selector)].map(({ dataset }) => dataset);
}

/** A path that was changed in the embed or in any block holds for the whole page. `proxyPaths` ends with the usual one. */
export function pageSettings(): RenderContext & { country?: string; proxyPaths: string[] } {
  const all = settingsOf("[data-gf-proxy]");
  const paths = all.map(({ gfProxy = "" }) => `/${gfProxy.replace(/^[/\\\s]+|\/+$/g, "")}`);
  const { locale, country, yes = "Yes", no = "No" } = all[0] ?? {};
  const changed = new Set(paths.filter((path) => path !== "/" && path !== DEFAULT_PROXY_PATH));
  return { proxyPaths: [...changed, DEFAULT_PROXY_PATH], locale: locale || undefined, country, yes, no };
}
