import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { toLiquidAST, type DocumentNode } from "@shopify/liquid-html-parser";

export interface Finding {
  file: string;
  line: number;
  message: string;
  /** The path of the setting in a JSON file. Several may share a line. */
  setting?: string;
  /** Where a read runs. */
  pages?: string;
}

function isSkipped(name: string): boolean {
  return name === "node_modules" || name.startsWith(".");
}

export function liquidFilesIn(root: string, folder: string): string[] {
  const path = join(root, folder);
  const names = existsSync(path) ? readdirSync(path).sort() : [];
  return names.filter((name) => name.endsWith(".liquid") && !isSkipped(name)).map((name) => join(path, name));
}

/** Every theme and theme app extension at or below a folder. */
export function findRoots(folder: string): string[] {
  const isRoot = ["layout", "blocks"].some((name) => liquidFilesIn(folder, name).length > 0);
  const children = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isDirectory() && !isSkipped(entry.name),
  );
  return [...(isRoot ? [folder] : []), ...children.flatMap(({ name }) => findRoots(join(folder, name)))];
}

/** Read as UTF-8, a UTF-16 file would seem to hold no Liquid at all, and pass. */
function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xfe || bytes[0] === 0) return "utf-16be";
  return bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : "utf-8";
}

export function readText(file: string): string {
  const bytes = readFileSync(file);
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replaceAll(/\r\n?/g, "\n");
}

export function lineAt(source: string, offset: number): number {
  return source.slice(0, offset).split("\n").length;
}

/** The Liquid alone: a theme's HTML is often unbalanced within one file. */
export function parseLiquid(file: string, source: string): DocumentNode | Finding {
  try {
    return toLiquidAST(source, { mode: "tolerant", allowUnclosedDocumentNode: false });
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { start: { line: number } } };
    return {
      file,
      line: loc?.start.line ?? 1,
      message: `can't be checked: ${message.split("\n")[0]?.slice(0, 200) ?? ""}`,
    };
  }
}
