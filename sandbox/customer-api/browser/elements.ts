// Plain controls in place of those of Shopify's components that take input. The others need only block.css.

function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: object = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const STYLES = `label { display: grid; gap: 4px } label:has([type=checkbox]) { display: flex; gap: 8px }
  input, select, textarea, button { font: inherit; padding: 8px 12px } fieldset { border: 0; margin: 0; padding: 0 }
  p { color: #b00020; margin: 4px 0 0 } p:empty { display: none }`;

/** Preact sets what an element has as a property, and anything else as an attribute. */
abstract class Control extends HTMLElement {
  static observedAttributes = ["error", "disabled", "label", "loading"];
  value = "";
  values: string[] = [];
  checked = false;
  protected readonly root = this.attachShadow({ mode: "open" });

  protected abstract draw(label: string): HTMLElement;

  connectedCallback(): void {
    this.attributeChangedCallback();
  }

  /** The control that is being typed in stays, or it would lose the caret. */
  attributeChangedCallback(): void {
    queueMicrotask(() => {
      const disabled = this.hasAttribute("disabled");
      const [, , current] = this.root.children;
      const error = make("p", { role: "alert" }, this.getAttribute("error") ?? "");
      if (current && this.root.activeElement && !disabled) current.replaceWith(error);
      else {
        const control = make("fieldset", { disabled }, this.draw(this.getAttribute("label") ?? ""));
        this.root.replaceChildren(make("style", {}, STYLES), control, error);
      }
    });
  }

  report(state: Partial<Pick<Control, "value" | "values" | "checked">>): void {
    Object.assign(this, state).dispatchEvent(new Event("change"));
  }

  get choices(): { value: string; text: string }[] {
    return [...this.children].map((child) => ({ value: child.getAttribute("value") ?? "", text: child.textContent }));
  }
}

function define(name: string, draw: (host: Control, label: string) => HTMLElement): void {
  customElements.define(
    name,
    class extends Control {
      protected draw(label: string): HTMLElement {
        return draw(this, label);
      }
    },
  );
}

function labelled(
  host: Control,
  label: string,
  input: HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement,
): HTMLElement {
  input.value = host.value;
  input.oninput = (event) => {
    event.stopPropagation();
    host.report({ value: input.value });
  };
  return make("label", {}, label, input);
}

function checkbox(label: string, checked: boolean, onChange: (checked: boolean) => void): HTMLElement {
  const input = make("input", { type: "checkbox", checked });
  input.onchange = () => {
    onChange(input.checked);
  };
  return make("label", {}, input, label);
}

export function defineElements(): void {
  for (const name of ["text", "number", "url", "date"])
    define(`s-${name}-field`, (host, label) =>
      labelled(host, label, make("input", { type: name === "date" ? name : "text" })),
    );
  define("s-text-area", (host, label) => labelled(host, label, make("textarea")));
  define("s-select", (host, label) =>
    labelled(host, label, make("select", {}, ...host.choices.map((choice) => make("option", choice)))),
  );
  define("s-checkbox", (host, label) =>
    checkbox(label, host.checked, (checked) => {
      host.report({ checked });
    }),
  );
  define("s-choice-list", (host, label) => {
    const boxes = host.choices.map(({ value, text }) =>
      checkbox(text, host.values.includes(value), (checked) => {
        host.report({ values: checked ? [...host.values, value] : host.values.filter((other) => other !== value) });
      }),
    );
    return make("fieldset", {}, make("legend", {}, label), ...boxes);
  });
  define("s-button", (host) => {
    const onclick = (): unknown =>
      host.getAttribute("type") === "submit" && host.closest("s-form")?.dispatchEvent(new Event("submit"));
    return make("button", { onclick, disabled: host.hasAttribute("loading") }, make("slot"));
  });
}
