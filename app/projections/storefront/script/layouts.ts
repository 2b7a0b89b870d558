import { element, scrollingTable, type Child } from "~/model/field-types/contracts/render-contract";
import type { Cell, Item } from "./items";

type Layout = (items: Item[]) => HTMLElement;

interface Parts {
  pictures: Child[];
  title: Child[];
  body: Child[];
}

function labelled({ label, needsLabel, node }: Cell): Child {
  if (node && needsLabel) node.prepend(`${label}: `);
  return node;
}

/** The first text is the title. Where there is none, the first value of any kind is. */
function partsOf({ cells }: Item): Parts {
  const filled = cells.filter(({ node }) => node);
  const pictures = filled.filter(({ type }) => type === "media");
  const others = filled.filter((cell) => !pictures.includes(cell));
  const title = others.find(({ type }) => type === "text") ?? others[0];
  const body = others.filter((cell) => cell !== title);
  return { pictures: pictures.map(labelled), title: title ? [labelled(title)] : [], body: body.map(labelled) };
}

function card({ pictures, title, body }: Parts): Child[] {
  return [...pictures, element("div", body.length > 0 ? { class: "gf-title" } : {}, ...title), ...body];
}

function fold(parts: Parts): HTMLElement {
  const details = [...parts.pictures, ...parts.body];
  const summary = (tag: string): HTMLElement => element(tag, { class: "gf-title" }, ...parts.title);
  return details.length > 0 && parts.title.length > 0
    ? element("details", {}, summary("summary"), ...details)
    : element("div", {}, summary("div"), ...details);
}

// Safari drops a list's role along with its bullets.
function list(className: string, content: (parts: Parts) => Child[]): Layout {
  return (items) =>
    element(
      "ul",
      { class: className, role: "list" },
      ...items.map((item) => element("li", {}, ...content(partsOf(item)))),
    );
}

/** Neighbours from the same section or field share a table. */
function tables(items: Item[]): HTMLElement[] {
  const groups: Item[][] = [];
  for (const item of items) {
    const group = groups.at(-1);
    if (group?.[0]?.source === item.source) group.push(item);
    else groups.push([item]);
  }
  return groups.map((group) => {
    const header = group[0]?.cells.map(({ label }) => label) ?? [];
    return scrollingTable(
      group[0]?.sourceLabel ?? "",
      header,
      group.map(({ cells }) => cells.map(({ node }) => node)),
    );
  });
}

export const plain: Layout = (items) =>
  element("div", { class: "gf-plain" }, ...items.map((item) => element("div", {}, ...card(partsOf(item)))));

export const LAYOUTS: Record<string, Layout> = {
  badges: list("gf-badges", ({ pictures, title }) => [...pictures.slice(0, 1), ...title]),
  cards: list("gf-cards", card),
  accordion: (items) => element("div", { class: "gf-accordion" }, ...items.map(partsOf).map(fold)),
  table: (items) => element("div", {}, ...tables(items)),
};
