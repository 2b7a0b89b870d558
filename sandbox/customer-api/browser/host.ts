// What Shopify gives a customer account extension: the `shopify` object, and a `fetch` that signs in.
import { defineElements } from "./elements.ts";

declare const session: { api: string; token: string; locale: string; words: unknown };

const { api, token, locale, words } = session;

function translate(key: string, replacements: Record<string, string> = {}): string {
  const text = key.split(".").reduce((part, name) => (part as Record<string, unknown>)[name], words) as string;
  return text.replaceAll(/\{\{(\w+)\}\}/g, (_match, name: string) => replacements[name] ?? "");
}

const send = fetch;

defineElements();
Object.assign(globalThis, {
  shopify: {
    localization: { language: { value: { isoCode: locale } } },
    i18n: {
      translate,
      formatNumber: (number: number, options: Intl.NumberFormatOptions) => number.toLocaleString(locale, options),
      formatDate: (date: Date, options: Intl.DateTimeFormatOptions) => date.toLocaleDateString(locale, options),
    },
  },
  fetch: (url: string, { method, body }: RequestInit) =>
    url.startsWith("shopify://customer-account/api/")
      ? send(api, { method, body, headers: { "Content-Type": "application/json", Authorization: token } })
      : Promise.reject(new TypeError("The extension has no network access.")),
});
