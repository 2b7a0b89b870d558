import {
  div,
  element,
  scrollingTable,
  tableRow,
  type Child,
  type Html,
} from "../field-types/contracts/render-contract";
import type { Cell, Item } from "./items";

/** Where the rows go in a frame. Text can't spell it, since its angle brackets are escaped. */
export const ROWS: Html = { html: "<!>" };

/** Neighbouring rows with the same frame share it. That is all that Liquid needs to know of layouts. */
export type Piece = [frame: Html, row: Html];

// Safari drops a list's role along with its bullets.
function listItem(className: string, children: Child[]): Piece {
  return [element("ul", { class: className, role: "list" }, ROWS), element("li", {}, ...children)];
}

const shown = (cells: Cell[]): Child[] => cells.map(({ labelled }) => labelled);

function layOut({ source, cells }: Item, layout: string | undefined): Piece {
  const filled = cells.filter(({ bare }) => bare);
  const others = filled.filter(({ type }) => type !== "media");
  const pictures = shown(filled.filter((cell) => !others.includes(cell)));
  // The first text is the title. Where there is none, the first value of any kind is.
  const first = others.find(({ type }) => type === "text") ?? others[0];
  const title = first?.labelled ?? "";
  const body = shown(others.filter((cell) => cell !== first));
  const card = [...pictures, div(body.length > 0 ? "gf-title" : "", title), ...body];
  const details = [...pictures, ...body];

  if (layout === "badges") return listItem("gf-badges", [pictures[0] ?? "", title]);
  if (layout === "cards") return listItem("gf-cards", card);
  if (layout === "accordion") {
    const [outer, inner] = details.length > 0 && title ? ["details", "summary"] : ["div", "div"];
    return [div("gf-accordion", ROWS), element(outer, {}, element(inner, { class: "gf-title" }, title), ...details)];
  }
  // A table isn't put inside another.
  if (layout === "table" && cells.every(({ type }) => type !== "table")) {
    const header = cells.map(({ label }) => label);
    return [scrollingTable(source?.label ?? "", header, [ROWS]), tableRow(cells.map(({ bare }) => bare))];
  }
  return [div("gf-plain", ROWS), div("", ...card)];
}

/** With the layout `auto`, as was chosen in the app. `close` is the word on a dialog's button. */
export function pieceFor(item: Item, layout: string | undefined, close: string): Piece {
  if (layout !== "auto") return layOut(item, layout);
  const { guess, layout: chosen = guess, dialog, label = "" } = item.source ?? {};
  const [frame, row] = layOut(item, chosen);
  if (!dialog) return [frame, row];
  const button = (text: string, onclick: string): Html => element("button", { type: "button", onclick }, text);
  const heading = element("h2", { class: "gf-heading" }, label);
  const box = element(
    "dialog",
    { "aria-label": label, closedby: "any" },
    button(close, "this.parentNode.close()"),
    heading,
    frame,
  );
  return [div("gf-dialog", button(label, "this.nextSibling.showModal()"), box), row];
}

export function isEmpty({ cells }: Item): boolean {
  return !cells.some(({ bare }) => bare);
}
