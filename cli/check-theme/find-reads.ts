import { existsSync } from "node:fs";
import { join } from "node:path";
import { NamedTags, NodeTypes, type LiquidHtmlNode, type RenderMarkup } from "@shopify/liquid-html-parser";
import { childrenOf, lineAt, parseLiquid, type JsonFile, type LiquidSetting } from "../../app/model/theme/source.ts";
import type { EntryPoint } from "./layouts.ts";
import { groupFiles, inGroup, inStaticSection, inThemeSettings, parseJson, type Rendered } from "./stored-settings.ts";
import { readText, type Finding } from "./theme-files.ts";
import { assign, evaluate, readsShopMetafields, SHOP, textFrom, type Variables } from "./variables.ts";

const READ_IN_TEXT = /\bshop\s*(\.\s*metafields\b|\[\s*["']metafields)/;
const SETTINGS_DATA = "config/settings_data.json";

interface Visit {
  root: string;
  /** From the layout or embed down to the file being read. */
  chain: string[];
  pages: string;
  /** Set while the Liquid being read is a value in a JSON file. */
  setting?: LiquidSetting;
  variables: Variables;
  findings: Finding[];
  seen: Set<string>;
}

function globals(): Variables {
  return new Map([["shop", SHOP]]);
}

function follow(visit: Visit, folder: string, name: string | undefined, variables = globals()): void {
  const file = join(visit.root, folder, `${name ?? ""}.liquid`);
  if (existsSync(file)) visitFile({ ...visit, chain: [...visit.chain, file], variables, setting: undefined });
}

function followSnippet(visit: Visit, { snippet, variable, alias, args }: RenderMarkup, sharesVariables: boolean): void {
  const name = textFrom(snippet, visit.variables);
  const variables = sharesVariables ? visit.variables : globals();
  for (const argument of args) assign(variables, argument.name, evaluate(argument.value, visit.variables));
  if (variable) assign(variables, alias?.value ?? name ?? "", evaluate(variable.name, visit.variables));
  follow(visit, "snippets", name, variables);
}

function visitSetting(visit: Visit, setting: LiquidSetting): void {
  const document = parseLiquid(visit.chain.at(-1) ?? "", setting.liquid);
  if (!("message" in document)) visitNode({ ...visit, setting, variables: globals() }, document);
  // Plain text may hold a stray `{%`, which matters only if it could hide a read.
  else if (setting.liquid.includes("metafields"))
    visit.findings.push({ ...document, line: setting.line, setting: setting.path });
}

function followJson(visit: Visit, file: string, select: (json: JsonFile) => Rendered[]): void {
  if (!existsSync(file)) return;
  const json = parseJson(file);
  if ("message" in json) {
    visit.findings.push(json);
    return;
  }
  const inFile = { ...visit, chain: [...visit.chain, file] };
  for (const part of select(json)) {
    if ("type" in part) follow(inFile, part.folder, part.type);
    else if (isFirstVisit(visit, [file, part.path])) visitSetting(inFile, part);
  }
}

function followSection(visit: Visit, name: string): void {
  follow(visit, "sections", name);
  followJson(visit, join(visit.root, SETTINGS_DATA), (json) => inStaticSection(json, name));
}

function followGroup(visit: Visit, name: string): void {
  for (const file of groupFiles(visit.root, name)) followJson(visit, file, inGroup);
}

function report({ chain, pages, setting, findings }: Visit, node: LiquidHtmlNode, verb: string): void {
  const way = chain.length > 1 ? `, through ${chain.slice(0, -1).join(" → ")}` : "";
  findings.push({
    file: chain.at(-1) ?? "",
    line: setting?.line ?? lineAt(node.source, node.position.start),
    message: `${verb} shop.metafields ${pages}${way}`,
    setting: setting?.path,
    pages,
  });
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
  if (node.type === NodeTypes.SectionMarkup) followSection(visit, node.name.value);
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

function isFirstVisit({ seen }: Visit, state: unknown[]): boolean {
  const key = JSON.stringify(state);
  if (seen.has(key)) return false;
  seen.add(key);
  return true;
}

function visitFile(visit: Visit): void {
  const file = visit.chain.at(-1) ?? "";
  if (!isFirstVisit(visit, [file, [...visit.variables]])) return;
  const document = parseLiquid(file, readText(file));
  if ("message" in document) visit.findings.push(document);
  else visitNode(visit, document);
}

/** The reads of `shop.metafields` in a layout or an embed, in everything that it renders, and in the theme's settings. */
export function findReads(root: string, { file, pages }: EntryPoint): Finding[] {
  const visit: Visit = { root, chain: [file], pages, variables: globals(), findings: [], seen: new Set() };
  visitFile(visit);
  followJson(visit, join(root, SETTINGS_DATA), inThemeSettings);
  return visit.findings;
}
