import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ZipFile } from "yazl";
import type { ShopHandler } from "../platform.ts";
import { LEGACY_THEME } from "./render.ts";

/** Stands for Download theme file, in Shopify's admin. */
export const legacyThemeZip: ShopHandler = ({ response }) => {
  const zip = new ZipFile();
  for (const name of readdirSync(LEGACY_THEME, { recursive: true, encoding: "utf8" }))
    if (name.endsWith(".liquid")) zip.addFile(join(LEGACY_THEME, name), name);
  zip.end();
  zip.outputStream.pipe(response.attachment("legacy-theme.zip"));
};
