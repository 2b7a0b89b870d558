import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { patch } from "@decimalturn/toml-patch";
import { parse, stringify } from "smol-toml";
import { z } from "zod";
import { appConfigShape, type AppConfig } from "./add-missing.ts";

/** The files that the Shopify CLI takes for configurations of the app in the current folder. */
export function configFiles(): string[] {
  return readdirSync(".").filter((name) => /^shopify\.app(\.[-\w]+)?\.toml$/.test(name));
}

export function readConfig(file: string | URL): AppConfig | Error {
  try {
    const content = parse(readFileSync(file, "utf8"));
    const { error } = appConfigShape.safeParse(content);
    // Zod's own result would have the keys in another order.
    return error ? new Error(z.prettifyError(error)) : content;
  } catch (error) {
    return error as Error;
  }
}

/** New subscriptions go at the end as [[tables]]. `patch` would put them all on one line. */
function patchText(original: string, config: AppConfig): string {
  const present = appConfigShape.parse(parse(original)).webhooks?.subscriptions;
  const added = config.webhooks?.subscriptions?.slice(present?.length) ?? [];
  const rest = stringify({ ...config, webhooks: { ...config.webhooks, subscriptions: present } });
  const tables = added.map((subscription) => `\n[[webhooks.subscriptions]]\n${stringify(subscription)}`);
  return `${patch(original, parse(rest)).trimEnd()}\n${tables.join("")}`;
}

/** Keeps the file's comments and layout, unless the patched text would mean something else. */
function toText(original: string, config: AppConfig): string {
  const plain = stringify(config);
  try {
    const patched = patchText(original, config);
    return isDeepStrictEqual(parse(patched), parse(plain)) ? patched : plain;
  } catch {
    return plain;
  }
}

export function writeConfig(file: string, config: AppConfig): void {
  writeFileSync(file, toText(readFileSync(file, "utf8"), config));
}
