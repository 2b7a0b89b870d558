// Stands in for the profile page of a customer's account, as far as the app's block goes.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { z } from "zod";
import { PROJECT_ROOT } from "../app-config.ts";
import { escapeHtml } from "../html.ts";
import { originOf, type ShopHandler } from "../platform.ts";
import { resourcesOf } from "../shops/shop.ts";
import { CUSTOMER_API_PATH, tokenFor } from "./endpoint.ts";

export const PROFILE_PATH = "/account/profile";
export const BLOCK_PATH = `${PROFILE_PATH}/block`;

const EXTENSION = new URL("extensions/customer-profile/", PROJECT_ROOT);
const LOCALES = ["en", "de", "fr"] as const;
const queryShape = z.object({ customer: z.string().optional(), locale: z.enum(LOCALES).default("en") });

const HEAD = `<meta charset="utf-8"><title>Sandbox profile</title><link rel="icon" href="data:,">
  <meta name="viewport" content="width=device-width, initial-scale=1">`;

function option(value: string, label: string, chosen: string | undefined): string {
  return `<option value="${escapeHtml(value)}"${value === chosen ? " selected" : ""}>${escapeHtml(label)}</option>`;
}

export const profilePage: ShopHandler = ({ platform, shop, request, response }) => {
  const customers = resourcesOf(shop, "Customer");
  const { customer = customers[0]?.id ?? "", locale } = queryShape.parse(request.query);
  response.send(`<!doctype html><html lang="en"><head>${HEAD}
    <link rel="stylesheet" href="${originOf(platform, "cdn")}/admin.css"></head><body class="theme-editor">
    <header><strong>Sandbox profile</strong><a href="/admin">Back to the app</a></header><aside><form>
    <label>Signed in as<select name="customer">${customers.map(({ id, displayName }) => option(id, displayName, customer)).join("")}</select></label>
    <label>Language<select name="locale">${LOCALES.map((own) => option(own, own, locale)).join("")}</select></label>
    <div class="buttons"><button class="primary">Show</button></div>
    <p>The block is empty until a customer field is shown to customers.</p></form></aside>
    <main><iframe title="The app's block" src="${BLOCK_PATH}?${escapeHtml(new URLSearchParams({ customer, locale }).toString())}"></iframe></main></body></html>`);
};

/** Built on every load, so that an edit to the extension shows, and a demo that never opens it pays nothing. */
async function bundle(entry: URL, globalName?: string): Promise<string> {
  const options = { bundle: true, write: false, logLevel: "silent", globalName } as const;
  const { outputFiles } = await build({ ...options, entryPoints: [fileURLToPath(entry)] });
  return outputFiles.map(({ text }) => text).join("");
}

export const profileBlock: ShopHandler = async ({ shop, request, response }) => {
  const { customer: id, locale } = queryShape.parse(request.query);
  const customer = resourcesOf(shop, "Customer").find((other) => other.id === id);
  if (!customer) return response.status(404).type("text").send("The shop has no such customer.");
  const words: unknown = JSON.parse(
    readFileSync(new URL(`locales/${locale === "en" ? "en.default" : locale}.json`, EXTENSION), "utf8"),
  );
  const session = JSON.stringify({ api: CUSTOMER_API_PATH, token: tokenFor(customer), locale, words });
  const host = await bundle(new URL("browser/host.ts", import.meta.url));
  const block = await bundle(new URL("src/block.tsx", EXTENSION), "block").catch((error: unknown) => {
    response.type("text").send(`The block needs Preact. Run \`npm run setup\`, then reload.\n\n${String(error)}`);
  });
  if (!block) return undefined;
  return response.send(`<!doctype html><html lang="${locale}"><head>${HEAD}
    <style>${await bundle(new URL("browser/block.css", import.meta.url))}</style>
    <script>const session = ${session};${host}${block}addEventListener("DOMContentLoaded", block.default);</script></head></html>`);
};
