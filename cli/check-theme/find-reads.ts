import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  NamedTags,
  NodeTypes,
  nonTraversableProperties,
  type LiquidHtmlNode,
  type RenderMarkup,
} from "@shopify/liquid-html-parser";
import { lineAt, parseLiquid, readText, type Finding } from "./theme-files.ts";
import { assign, evaluate, readsShopMetafields, SHOP, textFrom, type Variables } from "./variables.ts";

const READ_IN_TEXT = /\bshop\s*(\.\s*metafields\b|\[\s*["']metafields)/;

interface Visit {
  root: string;
  /** From the layout or embed down to the file being read. */
  chain: string[];
  variables: Variables;
  findings: Finding[];
  seen: Set<string>;
}

function childrenOf(node: LiquidHtmlNode): LiquidHtmlNode[] {
  const properties: [string, unknown][] = Object.entries(node);
  return properties
    .flatMap(([name, value]) => (nonTraversableProperties.has(name) ? [] : value))
    .filter((value): value is LiquidHtmlNode => typeof value === "object" && value !== null && "type" in value);
}

function globals(): Variables {
  return new Map([["shop", SHOP]]);
}

function follow(visit: Visit, folder: string, name: string | undefined, variables = globals()): void {
  const file = join(visit.root, folder, `${name ?? ""}.liquid`);
  if (existsSync(file)) visitFile({ ...visit, chain: [...visit.chain, file], variables });
}

function followSnippet(visit: Visit, { snippet, variable, alias, args }: RenderMarkup, sharesVariables: boolean): void {
  const name = textFrom(snippet, visit.variables);
  const variables = sharesVariables ? visit.variables : globals();
  for (const argument of args) assign(variables, argument.name, evaluate(argument.value, visit.variables));
  if (variable) assign(variables, alias?.value ?? name ?? "", evaluate(variable.name, visit.variables));
  follow(visit, "snippets", name, variables);
}

/** A section group is JSON, often with comments. Each `type` in it names a section or a theme block. */
function followGroup(visit: Visit, name: string): void {
  const file = join(visit.root, "sections", `${name}.json`);
  for (const [, type] of existsSync(file) ? readText(file).matchAll(/"type"\s*:\s*"([\w.-]+)"/g) : []) {
    for (const folder of ["sections", "blocks"]) follow({ ...visit, chain: [...visit.chain, file] }, folder, type);
  }
}

function report({ chain, findings }: Visit, node: LiquidHtmlNode, verb: string): void {
  const way = chain.length > 1 ? `, through ${chain.slice(0, -1).join(" → ")}` : "";
  const message = `${verb} shop.metafields on every page${way}`;
  findings.push({ file: chain.at(-1) ?? "", line: lineAt(node.source, node.position.start), message });
}

function visitNode(visit: Visit, node: LiquidHtmlNode): void {
  const { variables } = visit;
  const read = node.type === NodeTypes.VariableLookup && readsShopMetafields(node, variables);
  // The parser leaves markup that it doesn't understand as text, which Shopify's lenient renderer may still run.
  const isReadInText = "markup" in node && typeof node.markup === "string" && READ_IN_TEXT.test(node.markup);
  if (read || (isReadInText && !("name" in node && node.name === "#")))
    report(visit, node, read === "possibly" ? "may read" : "reads");

  for (const child of childrenOf(node)) visitNode(visit, child);

  if (node.type === NodeTypes.AssignMarkup) assign(variables, node.name, evaluate(node.value, variables));
  if (node.type === NodeTypes.SectionMarkup) follow(visit, "sections", node.name.value);
  if (node.type === NodeTypes.ContentForMarkup) {
    const type = node.args.find(({ name }) => name === "type");
    if (type) follow(visit, "blocks", textFrom(type.value, variables));
  }
  if (node.type !== NodeTypes.LiquidTag || typeof node.markup === "string") return;
  if (node.name === NamedTags.render || node.name === NamedTags.include) {
    // `render` takes a variable only for app blocks, which can't be followed and aren't the theme's.
    const isUnknown = node.name === NamedTags.include && textFrom(node.markup.snippet, variables) === undefined;
    if (isUnknown) report(visit, node, "includes a snippet that can't be named, and so may read");
    followSnippet(visit, node.markup, node.name === NamedTags.include);
  }
  if (node.name === NamedTags.sections) followGroup(visit, node.markup.value);
}

function visitFile(visit: Visit): void {
  const file = visit.chain.at(-1) ?? "";
  const state = JSON.stringify([file, [...visit.variables]]);
  if (visit.seen.has(state)) return;
  visit.seen.add(state);
  const document = parseLiquid(file);
  if ("message" in document) visit.findings.push(document);
  else visitNode(visit, document);
}

/** The reads of `shop.metafields` in a file and in everything that it renders. */
export function findReads(root: string, file: string): Finding[] {
  const findings: Finding[] = [];
  visitFile({ root, chain: [file], variables: globals(), findings, seen: new Set() });
  return findings;
}
