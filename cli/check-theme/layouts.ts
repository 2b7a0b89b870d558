import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { NodeTypes, walk } from "@shopify/liquid-html-parser";
import { parseLiquid } from "../../app/model/theme/source.ts";
import { parseJson, valueAt } from "./stored-settings.ts";
import { liquidFilesIn, readText } from "./theme-files.ts";

export const EVERY_PAGE = "on every page";

/** A layout or an app embed, and where it runs, in words that end a sentence. */
export interface EntryPoint {
  file: string;
  pages: string;
}

const PAGES_OF_TEMPLATE = new Map([
  ["password", "on the password page"],
  ["gift_card", "on the gift card page"],
]);
const PAGES_OF_LAYOUT = new Map([...PAGES_OF_TEMPLATE, ["checkout", "in checkout"]]);

function layoutsNamedBy(template: string): unknown[] {
  if (template.endsWith(".json")) {
    const json = parseJson(template);
    return "tree" in json ? [valueAt(json.tree, "layout")] : [];
  }
  const names: string[] = [];
  const document = parseLiquid(template, readText(template));
  if ("message" in document) return [];
  walk(document, (node) => {
    if (node.type !== NodeTypes.LiquidTag || node.name !== "layout" || typeof node.markup === "string") return;
    if (node.markup.type === NodeTypes.String) names.push(node.markup.value);
  });
  return names;
}

function templatesIn(root: string): string[] {
  const folder = join(root, "templates");
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }).sort() : [];
  return names.filter((name) => /\.(json|liquid)$/.test(name)).map((name) => join(folder, name));
}

function describePages(layout: string, templates: string[]): string {
  if (layout === "theme") return EVERY_PAGE;
  const known = templates.map((file) => PAGES_OF_TEMPLATE.get(basename(file).replace(/\.\w+$/, "")));
  const others = templates.filter((_, index) => known[index] === undefined);
  const places = new Set([PAGES_OF_LAYOUT.get(layout), ...known].filter((place) => place !== undefined));
  if (others.length > 0) places.add(`on pages that use ${others.join(" or ")}`);
  return [...places].join(" and ") || "in a layout that no template names";
}

/** theme.liquid is the default. Any other layout runs only where Shopify or a template chooses it. */
export function findLayouts(root: string): EntryPoint[] {
  const templates = templatesIn(root).map((file) => ({ file, layouts: layoutsNamedBy(file) }));
  return liquidFilesIn(root, "layout").map((file) => {
    const name = basename(file, ".liquid");
    const users = templates.filter(({ layouts }) => layouts.includes(name)).map((template) => template.file);
    return { file, pages: describePages(name, users) };
  });
}
