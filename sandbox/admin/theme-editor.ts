import { z } from "zod";
import { CLIENT_ID } from "../app-config.ts";
import { escapeHtml } from "../html.ts";
import { originOf, type ShopHandler } from "../platform.ts";
import { nextId, type ThemeBlock } from "../shops/shop.ts";
import {
  blockHandles,
  defaultSettings,
  readBlock,
  translate,
  type Block,
  type Setting,
} from "../storefront/extension.ts";

export const THEME_EDITOR_PATH = "/admin/themes/current/editor";

const PREVIEWS = { index: "/", product: "/products/green-tea", collection: "/collections/teas" };
const templateShape = z.enum(["index", "product", "collection"]).default("index");

const lastValue = z.string().or(z.array(z.string()).transform((values) => values.at(-1) ?? ""));

const previewPathShape = z
  .string()
  .regex(/^(\/[\w%-]+)+$/)
  .optional();

function text(key: string): string {
  return escapeHtml(key.startsWith("t:") ? translate(key.slice(2), "en", ".schema") : key);
}

function control({ type, id, options }: Setting, value: string): string {
  if (type === "checkbox")
    return `<input type="checkbox" name="${id}" value="true"${value === "true" ? " checked" : ""}>`;
  if (!options) return `<input name="${id}" type="${type === "range" ? "number" : type}" value="${escapeHtml(value)}">`;
  const items = options.map(
    (option) =>
      `<option value="${option.value}"${option.value === value ? " selected" : ""}>${text(option.label)}</option>`,
  );
  return `<select name="${id}">${items.join("")}</select>`;
}

function labelled(setting: Setting, value: string): string {
  // An unticked box sends nothing, so this speaks for it.
  const unticked = setting.type === "checkbox" ? `<input type="hidden" name="${setting.id}" value="false">` : "";
  return `${unticked}<label>${text(setting.label)}${control(setting, value)}</label>`;
}

function blockForm(block: Block, { id, handle, settings }: Omit<ThemeBlock, "template">): string {
  const values = { ...defaultSettings(block), ...settings };
  const inputs = block.settings.map(
    (setting) => `${labelled(setting, String(values[setting.id]))}<small>${text(setting.info ?? "")}</small>`,
  );
  return `<details${id ? "" : " open"}><summary>${text(block.name)}${id ? "" : " (not saved yet)"}</summary><form method="post">
    <input type="hidden" name="_id" value="${id}"><input type="hidden" name="_handle" value="${handle}">${inputs.join("")}
    <div class="buttons">${id ? '<button name="_remove" value="1">Remove</button>' : ""}<button class="primary">Save</button></div></form></details>`;
}

function requireBlock(handle: string, template: string): Block {
  const block = readBlock(handle);
  if (block && (block.enabled_on?.templates.includes(template) ?? true)) return block;
  throw Object.assign(new Error(`The app has no block "${handle}" for the ${template} template.`), { status: 404 });
}

/** Follows Shopify's deep links: the block that one names is offered, and joins the theme when it is saved. */
export const themeEditorPage: ShopHandler = ({ platform, shop, request, response }) => {
  const template = templateShape.parse(request.query.template);
  const preview = previewPathShape.parse(request.query.previewPath) ?? PREVIEWS[template];
  const linked = z
    .string()
    .startsWith(`${CLIENT_ID}/`)
    .optional()
    .parse(request.query.addAppBlockId ?? request.query.activateAppId);
  const handle = linked?.slice(CLIENT_ID.length + 1);
  const placed = shop.themeBlocks.filter((block) => block.template === template || block.template === null);
  const isOffered = handle !== undefined && !placed.some((block) => block.handle === handle && block.template === null);
  const forms = [...placed, ...(isOffered ? [{ id: 0, handle, settings: {} }] : [])].map((block) =>
    blockForm(requireBlock(block.handle, template), block),
  );
  response.send(`<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Sandbox theme editor</title>
    <meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
    <link rel="stylesheet" href="${originOf(platform, "cdn")}/admin.css"></head><body class="theme-editor">
    <header><strong>Sandbox theme editor · ${template}</strong><a href="${preview}">View</a><a href="/admin">Back to the app</a></header>
    <aside>${forms.join("") || "No app blocks on this template."}</aside>
    <main><iframe title="Preview" src="${preview}?design_mode"></iframe></main></body></html>`);
};

export const saveThemeBlock: ShopHandler = ({ platform, shop, request, response }) => {
  const template = templateShape.parse(request.query.template);
  const { _id, _handle: handle = "", _remove, ...typed } = z.record(z.string(), lastValue).parse(request.body);
  const block = requireBlock(handle, template);
  const settings = block.settings.flatMap(({ id, type }) => {
    const value = typed[id];
    return value === undefined
      ? []
      : [
          [
            id,
            type === "range" ? Number(value) : type === "checkbox" ? ["true", "on", "1"].includes(value) : value,
          ] as const,
        ];
  });
  const id = Number(_id) || nextId(shop);
  const saved = {
    id,
    handle,
    template: block.target === "section" ? template : null,
    settings: Object.fromEntries(settings),
  };
  const position = shop.themeBlocks.findIndex((other) => other.id === id);
  shop.themeBlocks.splice(position < 0 ? Infinity : position, 1, ...(_remove ? [] : [saved]));
  platform.shops.saveSoon(shop);
  const previewPath = previewPathShape.parse(request.query.previewPath);
  response.redirect(
    303,
    `${THEME_EDITOR_PATH}?${new URLSearchParams({ template, ...(previewPath && { previewPath }) })}`,
  );
};

/** What App Bridge's `app.extensions()` gives for the theme extension. */
export const extensionStatus: ShopHandler = ({ shop, response }) => {
  const activations = blockHandles().map((handle) => {
    const { name, target } = requireBlock(handle, "product");
    const placed = shop.themeBlocks.filter((block) => block.handle === handle);
    return {
      handle,
      name: text(name),
      target,
      status: placed.length > 0 ? "active" : "available",
      activations: placed.map(({ id, template }) => ({
        target: template ? `template--${template}/main/${id}` : "theme",
        themeId: "gid://shopify/OnlineStoreTheme/1",
      })),
    };
  });
  response.json([{ handle: "theme", type: "theme_app_extension", activations }]);
};
