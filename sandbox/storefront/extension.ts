import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PROJECT_ROOT } from "../app-config.ts";

export const EXTENSION_ROOT = fileURLToPath(new URL("extensions/theme", PROJECT_ROOT));

export interface Setting {
  type: string;
  id: string;
  label: string;
  /** Shopify connects it to the closest resource of its type when the block is added. */
  autofill?: boolean;
  info?: string;
  default?: string | number | boolean;
  options?: { value: string; label: string }[];
}

export interface Block {
  source: string;
  name: string;
  target: string;
  class?: string;
  javascript?: string;
  stylesheet?: string;
  enabled_on?: { templates: string[] };
  settings: (Setting | Caption)[];
}

/** A heading or a paragraph among the settings. */
export interface Caption {
  type: "header" | "paragraph";
  content: string;
  info?: string;
}

/** How a theme stores a setting that is connected to a dynamic source. */
export const CLOSEST_PRODUCT = "{{ closest.product }}";

export function inputsOf({ settings }: Block): Setting[] {
  return settings.filter((setting) => "id" in setting);
}

const SCHEMA = /\{%-?\s*schema\s*-?%\}(.*?)\{%-?\s*endschema\s*-?%\}/s;

export function blockHandles(): string[] {
  return readdirSync(join(EXTENSION_ROOT, "blocks")).map((file) => file.replace(".liquid", ""));
}

/** Read on every use, so that an edit to the extension shows on the next page load. */
export function readBlock(handle: string): Block | undefined {
  if (!blockHandles().includes(handle)) return undefined;
  const text = readFileSync(join(EXTENSION_ROOT, "blocks", `${handle}.liquid`), "utf8");
  return { ...(JSON.parse(SCHEMA.exec(text)?.[1] ?? "") as Block), source: text.replace(SCHEMA, "") };
}

/** In Liquid, a setting with neither a value nor a default is nil. */
export function defaultSettings(block: Block): Record<string, string | number | boolean> {
  return Object.fromEntries(
    inputsOf(block).flatMap((setting) => ("default" in setting ? [[setting.id, setting.default ?? ""]] : [])),
  );
}

/** `kind` is `.schema` for the texts of the theme editor. */
export function translate(key: string, locale: string, kind: "" | ".schema" = ""): string {
  const files = [locale, locale.replace(/-.*/, ""), "en.default"].map((name) =>
    join(EXTENSION_ROOT, "locales", `${name}${kind}.json`),
  );
  const texts: unknown = JSON.parse(readFileSync(files.find(existsSync) ?? "", "utf8"));
  const text = key.split(".").reduce((part, name) => (part as Record<string, unknown> | undefined)?.[name], texts);
  return typeof text === "string" ? text : `Translation missing: ${locale}.${key}`;
}
