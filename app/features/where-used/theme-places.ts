import { parse } from "jsonc-parser";
import { isObject, own, type Json } from "~/model/base/json";

export interface ThemePlace {
  /** What the block's setting holds: a name or a label. */
  named: string;
  /** Such as "the announcement bar" or "product pages". */
  place: string;
}

const APP_BLOCK = /^shopify:\/\/apps\/[^/]+\/blocks\/(global|embed)\//;
const BAR = "the announcement bar";
const PAGES: Record<string, string> = { index: "the home page", page: "pages", cart: "the cart", article: "articles" };

function pagesOf(filename: string): string {
  const [, template] = /^templates\/(?:customers\/)?([^.]+)/.exec(filename) ?? [];
  if (template === undefined) return /header|footer/.test(filename) ? "every page" : "your theme";
  return own(PAGES, template) ?? `${template.replaceAll(/[_-]/g, " ")} pages`;
}

/** A hidden section hides its blocks, and a theme's presets aren't in use. */
function placesIn(node: Json | undefined, filename: string): ThemePlace[] {
  if (!isObject(node) || node.disabled === true) return [];
  const { type, settings, current, presets, sections, blocks } = node;
  const [, handle] = (typeof type === "string" && APP_BLOCK.exec(type)) || [];
  const named = handle && isObject(settings) && (handle === "embed" ? settings.announcement : settings.global_name);
  if (typeof named === "string") return [{ named: named.trim(), place: handle === "embed" ? BAR : pagesOf(filename) }];
  const inUse = typeof current === "string" && isObject(presets) ? own(presets, current) : current;
  const children = [sections, blocks].flatMap((list) => (isObject(list) ? Object.values(list) : []));
  return [inUse, ...children].flatMap((child) => placesIn(child, filename));
}

/** Where a theme has a block or the announcement bar that shows one global, whichever product is on the page. */
export function findThemePlaces(files: { filename: string; content: string }[]): ThemePlace[] {
  return files
    .filter(({ content }) => content.includes("shopify:"))
    .flatMap(({ filename, content }) => placesIn(parse(content) as Json | undefined, filename));
}

export function describePlaces(places: string[]): string {
  const list = new Intl.ListFormat("en");
  const pages = new Set(places.filter((place) => place !== BAR));
  return `In ${list.format([...(places.includes(BAR) ? [BAR] : []), ...(pages.size > 0 ? [`a block on ${list.format(pages)}`] : [])])}`;
}
