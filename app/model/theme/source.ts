// Reading a theme's files. The command runs this folder without a build, so it imports nothing else of the app.
import {
  nonTraversableProperties,
  toLiquidAST,
  type DocumentNode,
  type LiquidHtmlNode,
} from "@shopify/liquid-html-parser";
import { getNodePath, parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";

export interface Place {
  file: string;
  line: number;
}

/** Why a file can't be read. */
export interface Fault extends Place {
  message: string;
}

/** Read as UTF-8, a UTF-16 file would seem to hold no Liquid at all, and pass. */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xfe || bytes[0] === 0) return "utf-16be";
  return bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : "utf-8";
}

export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replaceAll(/\r\n?/g, "\n");
}

/** Gives the line of any offset in a text, without counting from its start each time. */
export function lineFinder(source: string): (offset: number) => number {
  let [at, line] = [0, 1];
  return (offset) => {
    for (; at < offset; at += 1) if (source[at] === "\n") line += 1;
    for (; at > offset; at -= 1) if (source[at - 1] === "\n") line -= 1;
    return line;
  };
}

export function lineAt(source: string, offset: number): number {
  return lineFinder(source)(offset);
}

/** The Liquid alone: a theme's HTML is often unbalanced within one file. */
export function parseLiquid(file: string, source: string): DocumentNode | Fault {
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

export function childrenOf(node: LiquidHtmlNode): LiquidHtmlNode[] {
  const properties: [string, unknown][] = Object.entries(node);
  return properties
    .flatMap(([name, value]) => (nonTraversableProperties.has(name) ? [] : value))
    .filter((value): value is LiquidHtmlNode => typeof value === "object" && value !== null && "type" in value);
}

export interface JsonFile {
  source: string;
  tree: Node;
}

/** Shopify allows comments and trailing commas in a theme's JSON. */
export function parseThemeJson(file: string, source: string): JsonFile | Fault {
  const errors: ParseError[] = [];
  const tree = parseTree(source, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (tree && !error) return { source, tree };
  const reason = error ? printParseErrorCode(error.error) : "empty";
  return { file, line: lineAt(source, error?.offset ?? 0), message: `can't be checked: not valid JSON (${reason})` };
}

/** The values of an object, or the items of an array. */
export function valuesOf(node: Node | undefined): Node[] {
  return (node?.children ?? []).flatMap((child) => (child.type === "property" ? (child.children?.[1] ?? []) : child));
}

/** A setting whose value holds Liquid. JSON keeps a text on one line, however many lines its value has. */
export interface LiquidSetting {
  liquid: string;
  line: number;
  path: string;
}

export function liquidIn(source: string, node: Node, lineOf = lineFinder(source)): LiquidSetting[] {
  const value: unknown = node.value;
  if (typeof value !== "string") return valuesOf(node).flatMap((child) => liquidIn(source, child, lineOf));
  if (!/\{[{%]/.test(value)) return [];
  return [{ liquid: value, line: lineOf(node.offset), path: getNodePath(node).join(".") }];
}
