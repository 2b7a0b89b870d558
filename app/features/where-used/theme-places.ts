import { parse } from "jsonc-parser";
import { isObject, own, type Json } from "~/model/base/json";

export interface ThemePlace {
  /** What the block's setting holds: a name or a label. */
  named: string;
  /** For a block without that setting, the place whose content it shows. See `PLACE_LABELS`. */
  placed?: string;
  /** It shows what the resource of that kind of page has. */
  isOfOwner?: true;
  /** Such as "the announcement bar" or "product pages". */
  place: string;
}

const APP_BLOCK = /^shopify:\/\/apps\/[^/]+\/blocks\/(global|embed|bar|references)\//;
export const BAR = "the announcement bar";
const PAGES: Record<string, string> = { index: "the home page", page: "pages", cart: "the cart", article: "articles" };

const templateOf = (filename: string): string | undefined => /^templates\/(?:customers\/)?([^.]+)/.exec(filename)?.[1];

function pagesOf(filename: string): string {
  const template = templateOf(filename);
  if (template === undefined) return /header|footer/.test(filename) ? "every page" : "your theme";
  return own(PAGES, template) ?? `${template.replaceAll(/[_-]/g, " ")} pages`;
}

/** A hidden section hides its blocks, and a theme's presets aren't in use. */
function placesIn(node: Json | undefined, filename: string): ThemePlace[] {
  if (!isObject(node) || node.disabled === true) return [];
  const { type, settings, current, presets, sections, blocks } = node;
  const [, handle] = (typeof type === "string" && APP_BLOCK.exec(type)) || [];
  const setting = isObject(settings) && (settings.announcement ?? settings.global_name ?? settings.reference_field);
  const named = typeof setting === "string" ? setting.trim() : "";
  if (handle === "references")
    return [{ named, place: pagesOf(filename), placed: templateOf(filename), isOfOwner: true }];
  if (handle === "bar") return [{ named: "", placed: "bar", place: BAR }];
  if (handle === "embed") return [{ named, place: BAR }];
  if (handle) return [{ named, place: pagesOf(filename), ...(named === "" && { placed: templateOf(filename) }) }];
  const inUse = typeof current === "string" && isObject(presets) ? own(presets, current) : current;
  const children = [sections, blocks].flatMap((list) => (isObject(list) ? Object.values(list) : []));
  return [inUse, ...children].flatMap((child) => placesIn(child, filename));
}

/** Where a theme has one of the app's blocks, or the announcement bar. */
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
