import { statSync } from "node:fs";
import type { Connection } from "../transfer/api-client.ts";
import { UsageError } from "../usage-error.ts";
import { findReads } from "./find-reads.ts";
import { EVERY_PAGE, findLayouts } from "./layouts.ts";
import { askWhatIsEdited, listReads } from "./list-reads.ts";
import { findRoots, liquidFilesIn, readText, type Finding } from "./theme-files.ts";

// Four fifths of the 100 KB at which Shopify refuses a deploy.
const MAX_EXTENSION_BYTES = 80 * 1024;

function isEmbed(file: string): boolean {
  return /\{%-?\s*schema\s*-?%\}.*"target"\s*:\s*"(head|body|compliance_head)"/s.test(readText(file));
}

function checkSize(root: string): Finding[] {
  const files = ["blocks", "snippets"].flatMap((folder) => liquidFilesIn(root, folder));
  const sizes = files.map((file) => ({ file, size: statSync(file).size })).sort((a, b) => b.size - a.size);
  const total = sizes.reduce((sum, { size }) => sum + size, 0);
  const message = `the extension's Liquid is ${total} bytes in all, over 80 KB (${MAX_EXTENSION_BYTES}); this is its largest file`;
  return total > MAX_EXTENSION_BYTES ? [{ file: sizes[0]?.file ?? root, line: 1, message }] : [];
}

function checkRoot(root: string): Finding[] {
  const layouts = findLayouts(root);
  const embeds = liquidFilesIn(root, "blocks")
    .filter(isEmbed)
    .map((file) => ({ file, pages: EVERY_PAGE }));
  // Of several ways to one read, the first is printed.
  const entryPoints = [...layouts, ...embeds].sort(
    (a, b) => Number(b.pages === EVERY_PAGE) - Number(a.pages === EVERY_PAGE),
  );
  return [...entryPoints.flatMap((entry) => findReads(root, entry)), ...(layouts.length === 0 ? checkSize(root) : [])];
}

/** One line for a place, however many layouts lead to it. */
function describe(first: Finding, others: Finding[]): string {
  const setting = first.setting ? ` (in ${first.setting})` : "";
  const otherPages = new Set(others.flatMap(({ pages }) => (pages && pages !== first.pages ? pages : [])));
  const also = first.pages !== EVERY_PAGE && otherPages.size > 0 ? `; also ${[...otherPages].join(" and ")}` : "";
  return `${first.file}:${first.line}: ${first.message}${setting}${also}`;
}

/** Prints what it finds, and gives whether that was nothing. */
export async function checkTheme(folder: string, connection: Connection): Promise<boolean> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new UsageError(`${folder} is not a folder.`);
  const roots = findRoots(folder);
  if (roots.length === 0)
    throw new UsageError(`${folder} holds no theme or extension: no layout/ or blocks/ with Liquid in it.`);

  const themes = roots.filter((root) => liquidFilesIn(root, "layout").length > 0);
  const edited = themes.length > 0 ? await askWhatIsEdited(connection) : undefined;
  for (const root of themes) await listReads(root, edited);

  const findings = Map.groupBy(roots.flatMap(checkRoot), ({ file, line, setting }) => [file, line, setting].join(":"));
  for (const [first, ...others] of findings.values()) if (first) console.log(describe(first, others));
  const count = findings.size === 1 ? "1 problem" : `${findings.size || "No"} problems`;
  console.log(`${count} in ${roots.join(", ")}.`);
  return findings.size === 0;
}
