import type { DefaultTreeAdapterTypes as Html } from "parse5";
import { endsLine, isUnseen, MAX_DEPTH, styleOf, textIn } from "./html-nodes";
import { lossOf } from "./loss-of";
import { spellFraction, spellSmall, type Position } from "./small-characters";

interface Marks {
  position?: Position;
  isStruck?: boolean;
}

/** Text whose marks are alike. Editors split it over several elements. One without nodes is the end of a line. */
interface Run extends Marks {
  nodes: Html.TextNode[];
}

function positionOf(element: Html.Element): Position | undefined {
  const align = styleOf(element, "vertical-align") ?? "";
  const signs = [element.tagName, align, styleOf(element, "font-variant-position")];
  if (signs.includes("sup") || signs.includes("super")) return "raised";
  if (signs.includes("sub")) return "lowered";
  // A shift by some length also lines up icons and labels, so it counts only on a short number.
  const shift = Number.parseFloat(styleOf(element, "mso-text-raise") ?? align);
  if (!shift || endsLine(element) || !/^\d{1,3}$/.test(textIn(element).trim())) return undefined;
  return shift > 0 ? "raised" : "lowered";
}

function isStruck(element: Html.Element): boolean {
  const lines = ["text-decoration", "text-decoration-line"].map((property) => styleOf(element, property));
  return /^(s|del|strike)$/.test(element.tagName) || lines.some((line) => line?.includes("line-through"));
}

function runsIn(root: Html.ParentNode): Run[] {
  const runs: Run[] = [];
  const visit = (node: Html.ChildNode, marks: Marks, depth: number): void => {
    if ("value" in node) {
      const last = runs.at(-1);
      if (last?.nodes.length && last.position === marks.position && last.isStruck === marks.isStruck)
        last.nodes.push(node);
      else runs.push({ ...marks, nodes: [node] });
    }
    if (!("tagName" in node) || depth > MAX_DEPTH || isUnseen(node)) return;
    const inner = { position: positionOf(node) ?? marks.position, isStruck: marks.isStruck || isStruck(node) };
    if (endsLine(node)) runs.push({ nodes: [] });
    for (const child of node.childNodes) visit(child, inner, depth + 1);
    if (endsLine(node)) runs.push({ nodes: [] });
  };
  for (const node of root.childNodes) visit(node, { isStruck: false }, 0);
  return runs;
}

const textOf = (...runs: Run[]): string => runs.flatMap(({ nodes }) => nodes.map(({ value }) => value)).join("");

/** The spaces around their text stay. */
function respell(runs: Run[], spelled: string): void {
  const old = textOf(...runs);
  const text = old.replace(old.trim(), () => spelled);
  for (const [index, node] of runs.flatMap(({ nodes }) => nodes).entries()) node.value = index === 0 ? text : "";
}

/** From a raised number to a lowered one, with a slash between them or in either. */
function takeFraction(following: Run[]): boolean {
  const parts = following.slice(0, following.findIndex(({ position }) => position === "lowered") + 1);
  const fraction = parts.every(({ nodes }) => nodes.length > 0) && spellFraction(textOf(...parts).trim());
  if (fraction) respell(parts, fraction);
  return Boolean(fraction);
}

/**
 * Neither rich text nor a table can raise, lower or strike text. This rewrites the text under `root` in characters
 * that say the same, such as `m²`, and names what can't be said so.
 */
export function spellMarks(root: Html.ParentNode): string[] {
  const runs = runsIn(root);
  const unspelled: Record<Position, string[]> = { raised: [], lowered: [] };
  for (const [index, run] of runs.entries()) {
    const { position } = run;
    const text = position ? textOf(run).trim() : "";
    if (!position || text === "" || (position === "raised" && takeFraction(runs.slice(index, index + 3)))) continue;
    const isAfterDigit = /\d/.test(runs[index - 1]?.nodes.at(-1)?.value.at(-1) ?? "");
    const spelled = spellSmall(text, position, isAfterDigit);
    if (spelled === undefined) unspelled[position].push(text);
    // Two numbers must not run together into a third.
    const sign = isAfterDigit && /^[\d+−-]/.test(text) ? { raised: "^", lowered: "_" }[position] : "";
    respell([run], spelled ?? sign + text);
  }
  const struck = runs.filter((run) => run.isStruck).map((run) => textOf(run));
  return [
    ...lossOf("the strikethrough on", struck),
    ...lossOf("the superscript on", unspelled.raised),
    ...lossOf("the subscript on", unspelled.lowered),
  ];
}
