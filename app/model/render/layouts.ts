// The markup of one row in each layout. For an owner's own rows, global-fields-rows.liquid prints the same.
import type { PublicDefinition } from "../content/public/resolve";
import { div, element, fragment, tableRow, type Child, type Html } from "../field-types/contracts/render-contract";
import type { Cell, Item } from "./items";

/** Layouts that differ only in their styles share their rows' markup. The page copy keeps as many as fit, in this order. */
export const SHAPES = ["badges", "accordion", "cards", "plain", "list", "table"] as const;
export type Shape = (typeof SHAPES)[number];

const MAX_ICON_WIDTH = 512;

export function shapeOf(layout: string): Shape {
  const family = layout.replace(/_.*/, "").replace("tabs", "accordion").replace("downloads", "cards");
  return SHAPES.find((shape) => shape === family) ?? "plain";
}

/** A row's cells by the part that they play. */
export interface Roles {
  /** The first text. Where there is none, the first value that isn't a picture. */
  title: Cell | undefined;
  pictures: Cell[];
  others: Cell[];
}

export function rolesIn({ cells }: Item): Roles {
  const filled = cells.filter(({ bare }) => bare);
  const words = filled.filter(({ type }) => type !== "media");
  const title = words.find(({ type }) => type === "text") ?? words[0];
  const pictures = filled.filter(({ type }) => type === "media");
  return { title, pictures, others: words.filter((cell) => cell !== title) };
}

/** One small image. Anything else keeps its size. */
function isIcon({ bare }: Cell): boolean {
  const { html } = fragment([bare]);
  return html.split("<img ").length === 2 && Number(/ width="(\d+)"/.exec(html)?.[1] ?? 0) <= MAX_ICON_WIDTH;
}

const shown = (cells: Cell[]): Child[] => cells.map(({ labelled }) => labelled);
const part = (className: string, children: Child[]): Child =>
  children.some(Boolean) ? div(className, ...children) : "";

export function pairFor({ label, bare }: Cell): Child {
  return bare && div("", element("dt", {}, label), element("dd", {}, bare));
}

export function rowFor(item: Item, shape: Shape, { type, repeatable }: PublicDefinition): Html {
  const { cells } = item;
  if (shape === "table") return tableRow(cells.map(({ bare }) => bare));
  if (shape === "list" && !(type === "section" && repeatable)) return fragment(cells.map(pairFor));

  const { title: first, pictures, others } = rolesIn(item);
  const hasIcon = pictures[0] && (shape === "badges" || (first && isIcon(pictures[0])));
  const icon = part("gf-icon", shown(pictures.slice(0, hasIcon ? 1 : 0)));
  const photos = shown(pictures.slice(hasIcon ? 1 : 0));
  const title = first?.labelled ?? "";
  const body = part("gf-body", shown(others));
  const details = part("gf-body", [...photos, ...shown(others)]);

  // A badge takes the focus, so that a tap or the keyboard shows its description.
  if (shape === "badges") return element("li", body ? { tabindex: "0" } : {}, icon, part("gf-title", [title]), body);
  if (shape === "list") return div("", element("dt", { class: "gf-title" }, icon, title), element("dd", {}, details));
  if (shape === "accordion") {
    const [outer, inner] = details && title ? ["details", "summary"] : ["div", "div"];
    return element(outer, { class: "gf-row" }, element(inner, { class: "gf-title" }, icon, title), details);
  }
  const heading = part(body ? "gf-title" : "gf-body", [title]);
  return element(shape === "cards" ? "li" : "div", {}, icon, ...photos, heading, body);
}
