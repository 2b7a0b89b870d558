export interface RenderContext {
  locale: string | undefined;
  /** Without it, times are the reader's own. */
  timeZone?: string;
  yes: string;
  no: string;
}

/** Markup that is safe to put in a page. */
export interface Html {
  html: string;
}

/** A string is text. */
export type Child = Html | string;

/**
 * What a type's `render.ts` exports: its public JSON as something to put in a storefront page. It runs on the server
 * and in the script, whose 5 KB all types share. A type without that file is shown as its text.
 */
export type Render<Value = never> = (
  value: Value,
  context: RenderContext & { label: string; decimals?: number },
) => Child;

function toHtml(child: Child): string {
  return typeof child === "object" ? child.html : child.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function fragment(children: Child[]): Html {
  return { html: children.map(toHtml).join("") };
}

export function element(tag: string, attributes: Record<string, string> = {}, ...children: Child[]): Html {
  const spelled = Object.entries(attributes).map(([name, value]) => ` ${name}="${toHtml(value)}"`);
  return {
    html: `<${tag}${spelled.join("")}>${tag === "img" || tag === "input" ? "" : `${fragment(children).html}</${tag}>`}`,
  };
}

export function div(className: string, ...children: Child[]): Html {
  return element("div", className ? { class: className } : {}, ...children);
}

export function link(href: string, text: string): Child {
  return /^(https?:|mailto:|tel:|sms:|\/)/i.test(href) ? element("a", { href }, text) : text;
}

/** A short cell that could break is marked, so that a narrow screen doesn't break a range such as 86–90 in two. */
export function tableRow(cells: Child[]): Html {
  const cellOf = (cell: Child, index: number): Html => {
    const text = toHtml(cell).replace(/<[^>]*>/g, "");
    const isShort = text.length <= 24 && /[ –-]/.test(text);
    const isHeader = index === 0 && cell && cells.length > 1;
    return element(
      isHeader ? "th" : "td",
      { ...(isHeader && { scope: "row" }), ...(isShort && { class: "gf-short" }) },
      cell,
    );
  };
  return element("tr", {}, ...cells.map(cellOf));
}

export function headerCells(header: Child[]): Html {
  return fragment(header.map((cell) => element("th", { scope: "col" }, cell)));
}

/** The frame takes the focus, so that a table wider than the screen can be scrolled by keyboard. */
export function scrollingTable(label: string, header: Html, rows: Html[]): Html {
  const head = element("tr", {}, header);
  const table = element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
  return element("div", { class: "gf-scroll", role: "group", tabindex: "0", "aria-label": label }, table);
}
