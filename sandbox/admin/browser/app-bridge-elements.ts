import type { ButtonState, Chrome } from "./messages.ts";

const shown = new Set<ShowableElement>();
let onChange = (): void => undefined;

export class ShowableElement extends HTMLElement {
  /** The real modal moves this into a frame of its own. The sandbox shows its text. */
  readonly content = document.createElement("div");

  show(): Promise<void> {
    return this.#setShown(true);
  }

  hide(): Promise<void> {
    return this.#setShown(false);
  }

  #setShown(isShown: boolean): Promise<void> {
    if (shown.has(this) !== isShown) {
      if (isShown) shown.add(this);
      else shown.delete(this);
      this.dispatchEvent(new Event(isShown ? "show" : "hide"));
      onChange();
    }
    return Promise.resolve();
  }
}

/** As in the real admin, a save bar that is removed without being hidden stays on show. */
export function findShown(tag: string): ShowableElement | undefined {
  return [...shown].find((element) => element.localName === tag);
}

function buttonsOf(element: Element): ButtonState[] {
  return [...element.querySelectorAll("button")].map((button) => ({
    label: button.textContent,
    isPrimary: button.getAttribute("variant") === "primary",
    isCritical: button.getAttribute("tone") === "critical",
    isDisabled: button.disabled,
    isLoading: button.hasAttribute("loading"),
  }));
}

function readChrome(): Chrome {
  const [saveBar, modal] = [findShown("ui-save-bar"), findShown("ui-modal")];
  const links = [...document.querySelectorAll('ui-nav-menu a:not([rel="home"])')];
  return {
    title: document.querySelector("ui-title-bar:not(ui-modal *)")?.getAttribute("title") ?? "",
    links: links.map((link) => ({ label: link.textContent, href: link.getAttribute("href") ?? "" })),
    saveBar: saveBar ? buttonsOf(saveBar) : null,
    modal: modal
      ? {
          title: modal.querySelector("ui-title-bar")?.getAttribute("title") ?? "",
          text: modal.content.textContent,
          buttons: buttonsOf(modal),
        }
      : null,
  };
}

export function defineElements(report: (chrome: Chrome) => void): void {
  let reported = "";
  onChange = () => {
    const chrome = readChrome();
    if (JSON.stringify(chrome) !== reported) report(chrome);
    reported = JSON.stringify(chrome);
  };
  const observer = new MutationObserver(onChange);
  const observe = (node: Node): void => {
    observer.observe(node, { subtree: true, childList: true, attributes: true, characterData: true });
  };
  for (const tag of ["ui-save-bar", "ui-modal", "ui-title-bar", "ui-nav-menu"]) {
    customElements.define(
      tag,
      class extends ShowableElement {
        connectedCallback(): void {
          observe(this);
          observe(this.content);
          onChange();
        }
      },
    );
  }
  const styles = new CSSStyleSheet();
  styles.replaceSync("ui-save-bar, ui-modal, ui-title-bar, ui-nav-menu { display: none }");
  document.adoptedStyleSheets.push(styles);
}
