import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import type { Entry, ZipFile } from "yauzl";
import { unreadable } from "~/model/base/errors";
import { THEME_FILE, type ThemeFiles } from "~/model/theme/scan-theme";
import { decodeText } from "~/model/theme/source";
import { openEntry, openZip } from "~/platform/http/open-zip.server";
import type { ReceivedFile } from "~/platform/http/receive-file.server";

const MB = 1024 * 1024;
const AGAIN = "Download the theme again.";
const LIMITS = {
  maxEntries: 20_000,
  maxExpandedBytes: 500 * MB,
  tooLarge: "The zip expands to over 500 MB or 20,000 files, which is more than a theme. Zip only the theme's folders.",
  damaged: `The zip is damaged or cut short. ${AGAIN}`,
};
const MAX_TEXT_BYTES = 50 * MB;
// Four times what Shopify takes.
const MAX_LIQUID_BYTES = MB;
const MAX_JSON_BYTES = 6 * MB;

const nameOf = (entry: Entry): string => entry.fileNameRaw.toString().replaceAll("\\", "/");

/** Someone who zips the theme's folder gets that folder around it, and perhaps copies of the theme deeper down. */
function rootOf(names: string[]): string {
  const roots = names.flatMap((name) => /^((?:[^/]*\/)*)layout\/[^./][^/]*\.liquid$/.exec(name)?.[1] ?? []);
  const depthOf = (root: string): number => root.split("/").length;
  const [root, other] = [...new Set(roots)]
    .filter((own) => !/__MACOSX|node_modules/.test(own))
    .sort((a, b) => depthOf(a) - depthOf(b));
  if (root === undefined)
    throw unreadable("This zip holds no theme: it has no folder called layout with Liquid in it.");
  if (other !== undefined && depthOf(other) === depthOf(root))
    throw unreadable(
      `This zip holds more than one theme: ${root} and ${other}. Zip only the one that your store uses.`,
    );
  return root;
}

function requireSizes(entries: Entry[]): void {
  for (const entry of entries) {
    const name = nameOf(entry);
    const limit = name.endsWith(".liquid") ? MAX_LIQUID_BYTES : name.endsWith(".json") ? MAX_JSON_BYTES : Infinity;
    if (entry.isEncrypted()) throw unreadable("The zip has a password. Zip the theme again without one.");
    if (entry.uncompressedSize > limit)
      throw unreadable(`${name} is over ${limit / MB} MB, which is more than Shopify takes. ${AGAIN}`);
  }
  if (entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0) > MAX_TEXT_BYTES)
    throw unreadable("The theme's code expands to over 50 MB. A developer can check its folder with check-theme.");
}

async function textOf(zip: ZipFile, entry: Entry): Promise<string> {
  const bytes = await openEntry(zip, entry)
    .then(buffer)
    .catch(() => undefined);
  if (!bytes || crc32(bytes) !== entry.crc32) throw unreadable(`The zip is damaged at ${nameOf(entry)}. ${AGAIN}`);
  return decodeText(bytes);
}

/** Nothing is unpacked to disk, and images and fonts aren't read. */
export async function readThemeZip({ path, head }: ReceivedFile): Promise<ThemeFiles> {
  if (!head.toString("latin1").startsWith("PK"))
    throw unreadable("This isn't a zip file. Add the zip that Shopify emails when you download your theme.");
  const { zip, entries } = await openZip(path, LIMITS);
  try {
    const root = rootOf(entries.map(nameOf));
    const pathOf = (entry: Entry): string => (nameOf(entry).startsWith(root) ? nameOf(entry).slice(root.length) : "");
    const wanted = entries.filter((entry) => THEME_FILE.test(pathOf(entry)));
    requireSizes(wanted);
    const files: ThemeFiles = new Map();
    for (const entry of wanted) files.set(pathOf(entry), await textOf(zip, entry));
    return files;
  } finally {
    zip.close();
  }
}
