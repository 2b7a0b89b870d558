import type { ButtonState, Chrome, FromAdmin, FromApp } from "./messages.ts";

function find(selector: string): HTMLElement {
  const element = document.querySelector<HTMLElement>(selector);
  if (!element) throw new Error(`The admin page has no ${selector}.`);
  return element;
}

const TOAST_MS = 4000;
const frame = find("iframe") as HTMLIFrameElement;
const modal = find("#modal") as HTMLDialogElement;
const leaveDialog = find("#leave") as HTMLDialogElement;
const appOrigin = new URL(frame.src).origin;
const appPath = frame.dataset.adminPath ?? "";
let chrome: Chrome = { title: "", links: [], saveBar: null, modal: null };
let toastTimer = 0;

function post(message: FromAdmin): void {
  frame.contentWindow?.postMessage(message, appOrigin);
}

function whenFreeToLeave(leave: () => void): void {
  if (!chrome.saveBar) {
    leave();
    return;
  }
  leaveDialog.returnValue = "";
  leaveDialog.onclose = () => {
    if (leaveDialog.returnValue !== "leave") return;
    post({ type: "hide", element: "ui-save-bar" });
    leave();
  };
  leaveDialog.showModal();
}

/** Keeps the elements that are there. A click is lost if its element is replaced between press and release. */
function renderList<Tag extends "a" | "button", Item>(
  selector: string,
  tag: Tag,
  items: Item[],
  update: (element: HTMLElementTagNameMap[Tag], item: Item) => void,
): void {
  const parent = find(selector);
  const elements = [...parent.querySelectorAll(tag)];
  items.forEach((item, index) => {
    update(elements[index] ?? parent.appendChild(document.createElement(tag)), item);
  });
  for (const element of elements.slice(items.length)) element.remove();
}

function setLabel(element: HTMLElement, label: string): void {
  if (element.textContent !== label) element.textContent = label;
}

function renderButtons(selector: string, states: ButtonState[], within: "ui-save-bar" | "ui-modal"): void {
  const buttons = states
    .map((state, index) => ({ state, index, tone: state.isCritical ? "critical" : state.isPrimary ? "primary" : "" }))
    .sort((a, b) => a.tone.length - b.tone.length);
  renderList(selector, "button", buttons, (button, { state, index, tone }) => {
    setLabel(button, state.label || (state.isPrimary ? "Save" : "Discard"));
    button.className = tone;
    button.disabled = state.isDisabled || state.isLoading;
    button.ariaBusy = String(state.isLoading);
    button.onclick = () => {
      post({ type: "click", within, index });
    };
  });
}

function renderLinks(): void {
  renderList("#links", "a", chrome.links, (link, { label, href }) => {
    setLabel(link, label);
    link.href = appPath + href;
    link.dataset.href = href;
    link.ariaCurrent = location.pathname.startsWith(appPath + href) ? "page" : null;
  });
}

function render(): void {
  find("#title").textContent = chrome.title;
  renderLinks();
  find("#save-bar").hidden = !chrome.saveBar;
  renderButtons("#save-bar .buttons", chrome.saveBar ?? [], "ui-save-bar");
  find("#modal h2").textContent = chrome.modal?.title ?? "";
  find("#modal p").textContent = chrome.modal?.text ?? "";
  renderButtons("#modal .buttons", chrome.modal?.buttons ?? [], "ui-modal");
  if (chrome.modal) modal.showModal();
  else modal.close();
}

function showToast({ message, isError, action, duration = TOAST_MS }: Extract<FromApp, { type: "toast" }>): void {
  const toast = Object.assign(find("#toast"), { textContent: message, className: isError ? "critical" : "" });
  const onclick = (): void => {
    toast.textContent = "";
    post({ type: "toastAction" });
  };
  if (action) toast.append(Object.assign(document.createElement("button"), { textContent: action, onclick }));
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => (toast.textContent = ""), duration);
}

async function askForScopes(grant: string[]): Promise<string> {
  const dialog = find("#consent") as HTMLDialogElement;
  find("#consent p").textContent = `It asks for: ${grant.join(", ")}.`;
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => (dialog.onclose = resolve));
  const isGranted =
    dialog.returnValue !== "" &&
    (await fetch("/sandbox/scopes", { method: "POST", body: JSON.stringify({ grant }) })).ok;
  return isGranted ? "granted-all" : "declined-all";
}

async function receive(message: FromApp): Promise<void> {
  switch (message.type) {
    case "chrome":
      chrome = message.chrome;
      render();
      break;
    case "location":
      history.replaceState(null, "", appPath + message.path);
      renderLinks();
      break;
    case "openAdmin":
      whenFreeToLeave(() => {
        chrome.saveBar = null;
        location.assign(message.path);
      });
      break;
    case "toast":
      showToast(message);
      break;
    case "loading":
      find("#loading").hidden = !message.isLoading;
      break;
    case "idToken":
      post({ type: "reply", id: message.id, value: await (await fetch("/sandbox/session-token")).text() });
      break;
    case "extensions":
      post({ type: "reply", id: message.id, value: await (await fetch("/admin/extensions")).text() });
      break;
    case "requestScopes":
      post({ type: "reply", id: message.id, value: await askForScopes(message.scopes ?? []) });
      break;
    case "leaveConfirmation":
      whenFreeToLeave(() => {
        post({ type: "reply", id: message.id, value: "" });
      });
  }
}

addEventListener("message", ({ origin, data }: MessageEvent<FromApp>) => {
  if (origin === appOrigin) void receive(data);
});
addEventListener("beforeunload", (event) => {
  if (chrome.saveBar) event.preventDefault();
});
modal.oncancel = () => {
  post({ type: "hide", element: "ui-modal" });
};
find("nav").onclick = (event) => {
  const href = (event.target as HTMLElement).dataset.href;
  if (href === undefined || chrome.links.length === 0) return;
  event.preventDefault();
  whenFreeToLeave(() => {
    post({ type: "navigate", href });
  });
};
