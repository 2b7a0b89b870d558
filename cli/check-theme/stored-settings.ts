import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { findNodeAtLocation, type Node } from "jsonc-parser";
import {
  liquidIn,
  parseThemeJson,
  valuesOf,
  type Fault,
  type JsonFile,
  type LiquidSetting,
} from "../../app/model/theme/source.ts";
import { readText } from "./theme-files.ts";

/** What a part of a JSON file has Shopify render: its settings' Liquid, and the files of its sections and blocks. */
export type Rendered = LiquidSetting | { folder: "sections" | "blocks"; type: string };

export function parseJson(file: string): JsonFile | Fault {
  return parseThemeJson(file, readText(file));
}

export function valueAt(node: Node, key: string): unknown {
  return findNodeAtLocation(node, [key])?.value;
}

function renderedBy(source: string, node: Node, folder: "sections" | "blocks"): Rendered[] {
  if (valueAt(node, "disabled") === true) return [];
  const type = valueAt(node, "type");
  return [
    ...valuesOf(findNodeAtLocation(node, ["settings"])).flatMap((setting) => liquidIn(source, setting)),
    ...(typeof type === "string" ? [{ folder, type }] : []),
    ...renderedByAll(source, node, "blocks"),
  ];
}

function renderedByAll(source: string, parent: Node, folder: "sections" | "blocks"): Rendered[] {
  return valuesOf(findNodeAtLocation(parent, [folder])).flatMap((node) => renderedBy(source, node, folder));
}

/** A section group's file, then those that override it for a market. */
export function groupFiles(root: string, name: string): string[] {
  const folder = join(root, "sections");
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  const overrides = names.filter((file) => file.startsWith(`${name}.context.`) && file.endsWith(".json"));
  return [`${name}.json`, ...overrides].map((file) => join(folder, file));
}

export function inGroup({ source, tree }: JsonFile): Rendered[] {
  return renderedByAll(source, tree, "sections");
}

/** In settings_data.json, `current` is either the settings or the name of the preset that holds them. */
function currentSettings(tree: Node): Node | undefined {
  const preset = valueAt(tree, "current");
  return findNodeAtLocation(tree, typeof preset === "string" ? ["presets", preset] : ["current"]);
}

/** What settings_data.json holds for a section that is rendered with `{% section %}`. */
export function inStaticSection({ source, tree }: JsonFile, name: string): Rendered[] {
  const current = currentSettings(tree);
  const section = current && findNodeAtLocation(current, ["sections", name]);
  return section ? renderedBy(source, section, "sections") : [];
}

/** The theme's own settings in settings_data.json, and those of its app embeds, which it calls blocks. */
export function inThemeSettings({ source, tree }: JsonFile): Rendered[] {
  const current = currentSettings(tree);
  if (!current) return [];
  const containers = ["sections", "blocks"].map((key) => findNodeAtLocation(current, [key]));
  const settings = valuesOf(current).filter((node) => !containers.includes(node));
  return [...settings.flatMap((node) => liquidIn(source, node)), ...renderedByAll(source, current, "blocks")];
}
