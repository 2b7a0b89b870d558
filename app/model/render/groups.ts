// What stands around the rows of one field or section in a block. global-fields-group.liquid prints the same.
import { LABELLED_TYPES } from "../content/public/labelled-types";
import type { Display } from "../content/definitions/schema";
import {
  div,
  element,
  fragment,
  headerCells,
  scrollingTable,
  type Child,
  type Html,
  type RenderContext,
} from "../field-types/contracts/render-contract";
import type { Item, Source } from "./items";
import { rowFor, shapeOf } from "./layouts";

export interface BlockContext extends RenderContext {
  close: string;
  inches: string;
}

/** A block's settings. */
export interface BlockOptions {
  /** Tells its tabs from another block's. */
  id?: string;
  /** With `auto`, as was chosen in the app. */
  layout?: string;
  /** `auto`, `inline`, `popup` or `drawer`. */
  opens?: string;
  firstOpen?: boolean;
  hasHeading?: boolean;
}

/** All that a group needs to know of its field or section. The page copy holds it for Liquid. */
export interface About extends Display {
  name: string;
  label: string;
  layout: string;
  /** Its values carry its label, so it needs no heading. */
  isLabelled?: boolean;
  /** A table isn't put inside another. */
  hasTable?: boolean;
  /** The cells that head it in the table layout. */
  header: string;
}

const ROW = '<details class="gf-row"';

export function aboutOf({ name, definition }: Source, [first]: Item[]): About {
  const { label, type, guess = "plain", layout = guess, dialog, drawer, firstOpen, faq } = definition;
  const cells = first?.cells ?? [];
  return {
    ...{ name, label, layout, dialog, drawer, firstOpen, faq },
    isLabelled: LABELLED_TYPES.includes(type) || undefined,
    hasTable: cells.some((cell) => cell.type === "table") || undefined,
    header: headerCells(cells.map((cell) => cell.label)).html,
  };
}

export function layoutIn(about: About, { layout = "auto" }: BlockOptions): string {
  const chosen = layout === "auto" ? about.layout : layout;
  return chosen === "table" && about.hasTable ? "plain" : chosen;
}

/** The app's choice of a pop-up goes with its choice of a layout. */
function openingIn({ dialog, drawer }: About, { layout = "auto", opens = "auto" }: BlockOptions): string {
  if (opens !== "auto") return opens;
  return layout === "auto" && dialog ? (drawer ? "drawer" : "popup") : "inline";
}

function framed(about: About, layout: string, rows: string, options: BlockOptions): Html {
  const shape = shapeOf(layout);
  const className = `gf-${layout.replace("_", " gf-")}`;
  if (shape === "table") return scrollingTable(about.label, { html: about.header }, [{ html: rows }]);
  if (shape === "list") return element("dl", { class: "gf-fields" }, { html: rows });
  // Safari drops a list's role along with its bullets.
  if (shape === "badges" || shape === "cards") return element("ul", { class: className, role: "list" }, { html: rows });
  // Of the details that share a name, one is open at a time.
  const name = fragment([`${options.id ?? ""} ${about.name}`]).html;
  const named = layout === "tabs" ? rows.split(ROW).join(`${ROW} name="${name}"`) : rows;
  const isOpen = layout === "tabs" || about.firstOpen === true || options.firstOpen === true;
  return div(className, { html: isOpen ? named.replace(ROW, `${ROW} open=""`) : named });
}

/** It starts at the unit that the merchant wrote. */
function unitSwitch(rows: string, { inches }: BlockContext): Child {
  const written = /data-unit="(\w+)"/.exec(rows)?.[1];
  if (!written) return "";
  const state = { type: "checkbox", role: "switch", "aria-label": inches, ...(written === "in" && { checked: "" }) };
  const sides = ["cm", "in"].map((unit) => element("span", { "aria-hidden": "true" }, unit));
  return element("label", { class: "gf-units" }, element("input", state), ...sides);
}

/** `isHeaded` is for a block that shows more than this. */
export function renderGroup(
  source: Source,
  items: Item[],
  isHeaded: boolean,
  options: BlockOptions,
  context: BlockContext,
): string {
  const about = aboutOf(source, items);
  const { label } = about;
  const layout = layoutIn(about, options);
  const rows = fragment(items.map((item) => rowFor(item, shapeOf(layout), source.definition))).html;
  const content = [unitSwitch(rows, context), framed(about, layout, rows, options)];
  const opening = openingIn(about, options);
  const group = (className: string, ...children: Child[]): string =>
    element("div", { class: className, ...(about.faq && { "data-faq": "" }) }, ...children).html;
  if (opening === "inline") {
    const heading = element(options.hasHeading ? "h3" : "h2", { class: "gf-subheading" }, label);
    return group("gf-group", isHeaded && !about.isLabelled ? heading : "", ...content);
  }
  const open = { type: "button", "aria-haspopup": "dialog", onclick: "this.nextSibling.showModal()" };
  const box = element(
    "dialog",
    { "aria-label": label, closedby: "any" },
    element("button", { type: "button", onclick: "this.parentNode.close()" }, context.close),
    element("h2", { class: "gf-heading" }, label),
    ...content,
  );
  return group(`gf-group gf-dialog gf-${opening}`, element("button", open, label), box);
}
