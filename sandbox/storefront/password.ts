import { hash } from "node:crypto";
import type { Request } from "express";
import type { ShopHandler } from "../platform.ts";
import type { Shop } from "../shops/shop-registry.ts";

export const PASSWORD_PATH = "/password";
const COOKIE = "_shopify_essential";

const cookieValue = ({ name, faults }: Shop): string => hash("sha256", `${name} ${faults.password ?? ""}`);

function isLockedOut(shop: Shop, request: Request): boolean {
  if (!shop.faults.password) return false;
  return !request
    .get("Cookie")
    ?.split(/;\s*/)
    .includes(`${COOKIE}=${cookieValue(shop)}`);
}

/** Sends a visitor who hasn't entered the store's password to the page that asks for it. */
export function behindPassword(handler: ShopHandler): ShopHandler {
  return (call) => {
    if (!isLockedOut(call.shop, call.request)) return handler(call);
    call.response.redirect(302, PASSWORD_PATH);
    return undefined;
  };
}

function passwordForm(wasWrong: boolean): string {
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Opening soon</title>
    <meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,"></head>
    <body style="font-family: system-ui; text-align: center; margin-top: 20vh"><h1>Opening soon</h1>
    <form method="post" action="${PASSWORD_PATH}"><input type="hidden" name="form_type" value="storefront_password">
    <label>Store password <input type="password" name="password"></label> <button>Enter</button></form>
    ${wasWrong ? '<p role="alert">That password is wrong.</p>' : ""}</body></html>`;
}

export const passwordPage: ShopHandler = ({ shop, request, response }) => {
  const entered = (request.body as { password?: unknown }).password;
  if (shop.faults.password && entered !== shop.faults.password) {
    response.send(passwordForm(request.method === "POST"));
    return;
  }
  response.cookie(COOKIE, cookieValue(shop), { httpOnly: true, sameSite: "lax" }).redirect(302, "/");
};
