export interface RenderContext {
  locale: string | undefined;
  yes: string;
  no: string;
}

/**
 * What a type's `render.ts` exports: its public JSON as something to put in a storefront page. A string becomes text.
 * A type without that file is shown as its text. All of them share the script's 5 KB.
 */
export type Render<Value = never> = (value: Value, context: RenderContext & { label: string }) => Child;

export type Child = Node | string;

export function element(tag: string, attributes: Record<string, string> = {}, ...children: Child[]): HTMLElement {
  const created = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) created.setAttribute(name, value);
  created.append(...children);
  return created;
}

export function link(href: string, text: string): Child {
  return /^(https?:|mailto:|tel:|sms:|\/)/i.test(href) ? element("a", { href }, text) : text;
}

/** The frame takes the focus, so that a table wider than the screen can be scrolled by keyboard. */
export function scrollingTable(label: string, header: Child[], rows: Child[][]): HTMLElement {
  const head = element("tr", {}, ...header.map((cell) => element("th", { scope: "col" }, cell)));
  const body = rows.map((cells) =>
    element(
      "tr",
      {},
      ...cells.map((cell, index) =>
        index === 0 && cell && cells.length > 1 ? element("th", { scope: "row" }, cell) : element("td", {}, cell),
      ),
    ),
  );
  const table = element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
  return element("div", { class: "gf-scroll", role: "group", tabindex: "0", "aria-label": label }, table);
}
