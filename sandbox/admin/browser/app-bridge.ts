import { defineElements, findShown, type ShowableElement } from "./app-bridge-elements.ts";
import type { FromAdmin, FromApp } from "./messages.ts";

interface ToastOptions {
  isError?: boolean;
  duration?: number;
  action?: string;
  onAction?: () => void;
}

let onToastAction: ToastOptions["onAction"];

const ADMIN_PARAMS = ["embedded", "hmac", "host", "id_token", "locale", "session", "shop", "timestamp"];
const launch = new URLSearchParams(location.search);
const waiting = new Map<number, (value: string) => void>();
let lastRequestId = 0;

if (document.scripts[0] !== document.currentScript) console.error("App Bridge must be the document's first script.");

function post(message: FromApp): void {
  parent.postMessage(message, "*");
}

function ask(
  type: "idToken" | "extensions" | "leaveConfirmation" | "requestScopes",
  scopes?: string[],
): Promise<string> {
  const id = (lastRequestId += 1);
  post({ type, id, scopes });
  return new Promise((resolve) => waiting.set(id, resolve));
}

function byId(id: string): ShowableElement {
  return document.getElementById(id) as ShowableElement;
}

const toggles = { show: (id: string) => byId(id).show(), hide: (id: string) => byId(id).hide() };
const features = {
  config: { shop: launch.get("shop"), host: launch.get("host"), locale: launch.get("locale") },
  ready: Promise.resolve(),
  idToken: () => ask("idToken"),
  app: { extensions: async () => JSON.parse(await ask("extensions")) as unknown },
  loading: (isLoading: boolean) => {
    post({ type: "loading", isLoading });
  },
  toast: {
    show: (message: string, { isError = false, action, duration, onAction }: ToastOptions = {}) => {
      onToastAction = onAction;
      post({ type: "toast", message, isError, action, duration });
    },
  },
  scopes: { request: async (scopes: string[]) => ({ result: await ask("requestScopes", scopes) }) },
  modal: toggles,
  saveBar: {
    ...toggles,
    /** Never settles if the merchant stays. */
    leaveConfirmation: async () => {
      if (findShown("ui-save-bar")) await ask("leaveConfirmation");
    },
  },
};
const missing = (name: string) => (): never => {
  throw new Error(`The sandbox doesn't implement shopify.${name}.`);
};
Object.assign(window, {
  shopify: { ...features, resourcePicker: missing("resourcePicker"), picker: missing("picker") },
});

const plainFetch = window.fetch.bind(window);
window.fetch = async (input, init) => {
  const request = new Request(input, init);
  if (new URL(request.url).origin !== location.origin) return plainFetch(request);
  const send = async (attempt: Request): Promise<Response> => {
    attempt.headers.set("Authorization", `Bearer ${await features.idToken()}`);
    return plainFetch(attempt);
  };
  const response = await send(request.clone());
  return response.headers.has("X-Shopify-Retry-Invalid-Session-Request") ? send(request) : response;
};

function reportLocation(): void {
  const url = new URL(location.href);
  for (const name of ADMIN_PARAMS) url.searchParams.delete(name);
  post({ type: "location", path: url.pathname + url.search });
}

for (const method of ["pushState", "replaceState"] as const) {
  const original = history[method].bind(history);
  history[method] = (...args) => {
    original(...args);
    reportLocation();
  };
}
addEventListener("popstate", reportLocation);

addEventListener("message", ({ source, data }: MessageEvent<FromAdmin>) => {
  if (source !== parent) return;
  if (data.type === "reply") waiting.get(data.id)?.(data.value);
  if (data.type === "click") findShown(data.within)?.querySelectorAll("button")[data.index]?.click();
  if (data.type === "toastAction") onToastAction?.();
  if (data.type === "hide") void findShown(data.element)?.hide();
  if (data.type === "navigate") {
    const links = [...document.querySelectorAll<HTMLAnchorElement>("ui-nav-menu a")];
    links.find((link) => link.getAttribute("href") === data.href || (data.href === "" && link.rel === "home"))?.click();
  }
});

addEventListener("click", (event) => {
  const href = (event.target as Element).closest("a")?.getAttribute("href");
  if (!href?.startsWith("shopify://admin/")) return;
  event.preventDefault();
  post({ type: "openAdmin", path: href.slice("shopify:/".length) });
});

defineElements((chrome) => {
  post({ type: "chrome", chrome });
});

// The app's server sends a page without a valid token here, to come back with one.
const reloadUrl = launch.get("shopify-reload");
if (reloadUrl) {
  void features.idToken().then((token) => {
    const url = new URL(reloadUrl, location.href);
    url.searchParams.set("id_token", token);
    if (url.origin === location.origin) location.replace(url);
  });
} else {
  reportLocation();
}
