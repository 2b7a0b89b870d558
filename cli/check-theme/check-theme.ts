import { statSync } from "node:fs";
import { UsageError } from "../usage-error.ts";
import { findReads } from "./find-reads.ts";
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
  const layouts = liquidFilesIn(root, "layout");
  const onEveryPage = [...layouts, ...liquidFilesIn(root, "blocks").filter(isEmbed)];
  return [...onEveryPage.flatMap((file) => findReads(root, file)), ...(layouts.length === 0 ? checkSize(root) : [])];
}

/** Prints what it finds, and gives whether that was nothing. */
export function checkTheme(folder: string): boolean {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new UsageError(`${folder} is not a folder.`);
  const roots = findRoots(folder);
  if (roots.length === 0)
    throw new UsageError(`${folder} holds no theme or extension: no layout/ or blocks/ with Liquid in it.`);

  const findings = new Map(
    roots.flatMap(checkRoot).map((finding) => [`${finding.file}:${finding.line}`, finding.message]),
  );
  for (const [place, message] of findings) console.log(`${place}: ${message}`);
  const count = findings.size === 1 ? "1 problem" : `${findings.size || "No"} problems`;
  console.log(`${count} in ${roots.join(", ")}.`);
  return findings.size === 0;
}
