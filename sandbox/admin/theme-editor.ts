import { z } from "zod";
import { CLIENT_ID } from "../app-config.ts";
import { escapeHtml } from "../html.ts";
import { originOf, type ShopHandler } from "../platform.ts";
import { nextId, type ShopData, type ThemeBlock } from "../shops/shop.ts";
import {
  blockHandles,
  CLOSEST_PRODUCT,
  defaultSettings,
  inputsOf,
  readBlock,
  translate,
  type Block,
  type Setting,
} from "../storefront/extension.ts";
import { lookOf, TEMPLATES } from "../storefront/look.ts";

export const THEME_EDITOR_PATH = "/admin/themes/current/editor";

const templateShape = z.enum(Object.keys(TEMPLATES) as [keyof typeof TEMPLATES]).default("index");
const WITH_CARDS = ["index", "product", "collection", "search"];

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
  if (type === "product")
    return `<input disabled value="${value ? "Connected to the closest product" : ""}"><input type="hidden" name="${id}" value="${value}">`;
  // A browser's own input for a color can't be empty.
  if (type === "color")
    return `<input name="${id}" pattern="#[0-9a-fA-F]{6}" placeholder="#1a7f5a" value="${escapeHtml(value)}">`;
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

function blockForm(block: Block, { id, handle, settings, isInCard }: Omit<ThemeBlock, "template">): string {
  const values = { ...defaultSettings(block), ...settings };
  const inputs = block.settings.map((setting) => {
    const shown =
      "id" in setting ? labelled(setting, String(values[setting.id] ?? "")) : `<p><b>${text(setting.content)}</b></p>`;
    return `${shown}<small>${text(setting.info ?? "")}</small>`;
  });
  const name = `${isInCard ? "Product card: " : ""}${text(block.name)}`;
  return `<details${id ? "" : " open"}><summary>${name}${id ? "" : " (not saved yet)"}</summary><form method="post">
    ${isInCard ? '<input type="hidden" name="_card" value="1">' : ""}
    <input type="hidden" name="_id" value="${id}"><input type="hidden" name="_handle" value="${handle}">${inputs.join("")}
    <div class="buttons">${id ? '<button name="_remove" value="1">Remove</button>' : ""}<button class="primary">Save</button></div></form></details>`;
}

function requireBlock(handle: string, template: string): Block {
  const block = readBlock(handle);
  if (block && (block.enabled_on?.templates.includes(template) ?? true)) return block;
  throw Object.assign(new Error(`The app has no block "${handle}" for the ${template} template.`), { status: 404 });
}

/** Shopify connects a setting with `autofill` only where there is a product to connect it to. */
function autofilled(block: Block, template: string, isInCard: boolean): ThemeBlock["settings"] {
  const connected = inputsOf(block).filter(({ autofill }) => autofill && (isInCard || template === "product"));
  return Object.fromEntries(connected.map(({ id }) => [id, CLOSEST_PRODUCT]));
}

/** What the editor's own menus offer. No deep link reaches into a card, so `card` is the sandbox's own parameter. */
function menus(template: string, theme: string, cardLiquid = ""): string {
  const links = (more: string): string =>
    blockHandles()
      .map((handle) => ({ handle, ...requireBlock(handle, template) }))
      .filter(({ target }) => target === "section")
      .map(
        ({ handle, name }) =>
          `<li><a href="?template=${template}&addAppBlockId=${CLIENT_ID}/${handle}${more}">${text(name)}</a></li>`,
      )
      .join("");
  const menu = (title: string, content: string): string => `<details><summary>${title}</summary>${content}</details>`;
  const inCards =
    theme === "dawn"
      ? menu(
          "Edit code: snippets/card-product.liquid",
          `<form method="post"><label>Liquid after the price<textarea name="_card_liquid" rows="12">${escapeHtml(cardLiquid)}</textarea></label>
          <div class="buttons"><button class="primary">Save the code</button></div></form>`,
        )
      : menu("Product card: add a block", `<ul>${links("&card")}</ul>`);
  const templates = Object.keys(TEMPLATES).map((name) => `<li><a href="?template=${name}">${name}</a></li>`);
  return [
    "<hr>",
    menu("Add a block", `<ul>${links("")}</ul>`),
    WITH_CARDS.includes(template) ? inCards : "",
    menu("Another template", `<ul>${templates.join("")}</ul>`),
  ].join("");
}

/** Follows Shopify's deep links: the block that one names is offered, and joins the theme when it is saved. */
export const themeEditorPage: ShopHandler = ({ platform, shop, request, response }) => {
  const template = templateShape.parse(request.query.template);
  const preview = previewPathShape.parse(request.query.previewPath) ?? TEMPLATES[template];
  const linked = z
    .string()
    .startsWith(`${CLIENT_ID}/`)
    .optional()
    .parse(request.query.addAppBlockId ?? request.query.activateAppId);
  const handle = linked?.slice(CLIENT_ID.length + 1);
  const placed = shop.themeBlocks.filter((block) => block.template === template || block.template === null);
  const isOffered = handle !== undefined && !placed.some((block) => block.handle === handle && block.template === null);
  const isInCard = "card" in request.query;
  const offered = isOffered
    ? [{ id: 0, handle, isInCard, settings: autofilled(requireBlock(handle, template), template, isInCard) }]
    : [];
  const { theme } = lookOf(request, response);
  const forms = [...placed, ...offered]
    .filter((block) => theme !== "dawn" || !block.isInCard)
    .map((block) => blockForm(requireBlock(block.handle, template), block));
  response.send(`<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Sandbox theme editor</title>
    <meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
    <link rel="stylesheet" href="${originOf(platform, "cdn")}/admin.css"></head><body class="theme-editor">
    <header><strong>Sandbox theme editor · ${template}</strong><a href="${preview}">View</a><a href="/admin">Back to the app</a></header>
    <aside>${forms.join("") || "No app blocks on this template."}${menus(template, theme, shop.cardLiquid)}</aside>
    <main><iframe title="Preview" src="${preview}${preview.includes("?") ? "&" : "?"}design_mode"></iframe></main></body></html>`);
};

function saveBlock(shop: ShopData, template: string, form: Record<string, string>): void {
  const { _id, _handle: handle = "", _remove, _card, ...typed } = form;
  const block = requireBlock(handle, template);
  const settings = inputsOf(block).flatMap(({ id, type }): [string, string | number | boolean][] => {
    const value = typed[id];
    if (value === undefined || (value === "" && type !== "text")) return [];
    if (type === "checkbox") return [[id, ["true", "on", "1"].includes(value)]];
    return [[id, type === "range" || type === "number" ? Number(value) : value]];
  });
  const id = Number(_id) || nextId(shop);
  const saved = {
    id,
    handle,
    template: block.target === "section" ? template : null,
    ...(_card && { isInCard: true }),
    settings: Object.fromEntries(settings),
  };
  const position = shop.themeBlocks.findIndex((other) => other.id === id);
  shop.themeBlocks.splice(position < 0 ? Infinity : position, 1, ...(_remove ? [] : [saved]));
}

export const saveThemeBlock: ShopHandler = ({ platform, shop, request, response }) => {
  const template = templateShape.parse(request.query.template);
  const form = z.record(z.string(), lastValue).parse(request.body);
  if (form._card_liquid === undefined) saveBlock(shop, template, form);
  else shop.cardLiquid = form._card_liquid;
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
