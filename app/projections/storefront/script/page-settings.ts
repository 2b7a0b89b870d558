import type { BlockContext } from "~/model/render/render-block";

const DEFAULT_PROXY_PATH = "/apps/global-fields";

/** The token of a preview link. It is kept nowhere, so a page without it shows no draft. */
export const preview = new URLSearchParams(location.search).get("gf_preview");

/** The script loads asynchronously, perhaps before the elements that carry its settings. */
export const whenParsed = new Promise<unknown>((resolve) => {
  if (document.readyState === "loading") document.addEventListener("readystatechange", resolve);
  else resolve(undefined);
});

/** A path that was changed in the embed or in any block holds for the whole page. */
export function pageSettings(): BlockContext & { proxyPath: string } {
  const all = [...document.querySelectorAll<HTMLElement>("[data-gf-proxy]")].map(({ dataset }) => dataset);
  const paths = all.map(({ gfProxy = "" }) => `/${gfProxy.replace(/^[/\\\s]+|\/+$/g, "")}`);
  const { locale, yes = "Yes", no = "No", close = "×" } = all[0] ?? {};
  const proxyPath = paths.find((path) => path !== "/" && path !== DEFAULT_PROXY_PATH) ?? DEFAULT_PROXY_PATH;
  return { proxyPath, locale: locale || undefined, yes, no, close };
}
