import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { NodeTypes, toLiquidAST, type LiquidHtmlNode } from "@shopify/liquid-html-parser";
import { parseFragment, type DefaultTreeAdapterTypes } from "parse5";

// Shopify puts an HTML comment before and after each snippet that an extension renders. This does the same, and asks
// an HTML parser whether each still is a comment. In a tag, a script or a value it isn't, and it breaks the page.

const BLOCKS_WITHOUT_HTML = ["style", "stylesheet", "javascript"];

/** The template's HTML with every branch taken, and a comment for each snippet. Adds their offsets to `renders`. */
function outline(nodes: LiquidHtmlNode[], renders: number[]): string {
  const outlineOne = (node: LiquidHtmlNode): string => {
    const { start, end } = node.position;
    if (node.type === NodeTypes.TextNode) return node.value + (/\s/.test(node.source.charAt(end)) ? " " : "");
    if (node.type === NodeTypes.LiquidVariableOutput) return "x";
    if (node.type === NodeTypes.LiquidBranch) return outline(node.children, renders);
    if (node.type === NodeTypes.LiquidRawTag && BLOCKS_WITHOUT_HTML.includes(node.name))
      outline(node.body.nodes, renders);
    if (node.type !== NodeTypes.LiquidTag) return "";
    if (node.name === "render" || node.name === "include") {
      renders.push(start);
      return `<!--snippet ${start}-->`;
    }
    const inner = node.name === "liquid" && Array.isArray(node.markup) ? node.markup : (node.children ?? []);
    const html = outline(inner, renders);
    return node.name === "capture" ? "" : html;
  };
  return nodes.map(outlineOne).join("");
}

function commentsIn(node: DefaultTreeAdapterTypes.Node): string[] {
  if ("data" in node) return [node.data];
  if ("content" in node) return commentsIn(node.content);
  return "childNodes" in node ? node.childNodes.flatMap(commentsIn) : [];
}

function linesOfMisplacedSnippets(source: string): number[] {
  const renders: number[] = [];
  const comments = commentsIn(parseFragment(outline(toLiquidAST(source).children, renders)));
  return renders
    .filter((offset) => !comments.includes(`snippet ${offset}`))
    .map((offset) => source.slice(0, offset).split("\n").length);
}

const folder = process.argv[2] ?? ".";
const places = globSync("**/*.liquid", { cwd: folder })
  .sort()
  .map((file) => join(folder, file))
  .flatMap((path) => linesOfMisplacedSnippets(readFileSync(path, "utf8")).map((line) => `${path}:${line}`));
for (const place of places) {
  console.error(`${place}: Shopify wraps this snippet in HTML comments. Move it out of the tag, script or value.`);
}
console.log(`Found ${places.length} misplaced snippets.`);
process.exitCode = places.length > 0 ? 1 : 0;
