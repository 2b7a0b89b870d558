import { APP_HANDLE, appConfig } from "../app-config.ts";
import { escapeHtml } from "../html.ts";
import { markInstalled } from "../installation.ts";
import { originOf, type ShopHandler } from "../platform.ts";
import { SEEDED_SHOPS } from "../seeds/seed-shop.ts";
import { launchUrl } from "./launch-url.ts";

export const APP_PATH = `/admin/apps/${APP_HANDLE}`;

export const adminPage: ShopHandler = async ({ platform, shop, request, response }) => {
  markInstalled(platform, shop);
  const path = request.originalUrl.startsWith(APP_PATH) ? request.originalUrl.slice(APP_PATH.length) : "/";
  const frameUrl = await launchUrl(shop, originOf(platform, "app"), path);
  const cdn = originOf(platform, "cdn");
  const shopLinks = SEEDED_SHOPS.map((name) => `<a href="${originOf(platform, name)}/admin">${name}</a>`);
  response.set("Cache-Control", "no-store").send(`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${escapeHtml(shop.title)} · Sandbox admin</title>
  <link rel="icon" href="data:,">
  <link rel="stylesheet" href="${cdn}/admin.css">
</head>
<body>
  <header>
    <strong>Sandbox admin</strong>
    <span>${escapeHtml(shop.title)}</span>
    <div id="save-bar" role="region" aria-label="Unsaved changes" hidden>Unsaved changes<div class="buttons"></div></div>
    <div id="loading" hidden></div>
  </header>
  <nav aria-label="Admin">
    <h2>Apps</h2>
    <a href="${APP_PATH}" data-href="">${appConfig.name}</a>
    <div id="links"></div>
    <h2>Store</h2>
    <a href="/admin/products">Change tags</a>
    <a href="/account/profile">Customer profile</a>
    <h2>Sales channels</h2>
    <a href="/" target="_blank">Online Store</a>
    <h2>Sandbox shops</h2>
    ${shopLinks.join("")}
  </nav>
  <main>
    <h1>${appConfig.name}<span id="title"></span></h1>
    <iframe name="app-iframe" title="${appConfig.name}" allow="clipboard-write" data-admin-path="${APP_PATH}" src="${escapeHtml(frameUrl.href)}"></iframe>
  </main>
  <dialog id="modal" aria-labelledby="modal-title"><h2 id="modal-title"></h2><p></p><div class="buttons"></div></dialog>
  <dialog id="leave" aria-labelledby="leave-title">
    <h2 id="leave-title">Leave page with unsaved changes?</h2>
    <p>Leaving this page will delete all unsaved changes.</p>
    <form method="dialog" class="buttons"><button>Stay</button><button class="critical" value="leave">Leave page</button></form>
  </dialog>
  <dialog id="consent" aria-labelledby="consent-title">
    <h2 id="consent-title">${appConfig.name} needs more access</h2><p></p>
    <form method="dialog" class="buttons"><button value="">Cancel</button><button class="primary" value="grant">Update</button></form>
  </dialog>
  <div id="toast" role="status"></div>
  <script src="${cdn}/admin.js"></script>
</body>
</html>`);
};
