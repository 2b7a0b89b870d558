import { readdirSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { isAmong, scanTheme, spellRead, THEME_FILE, type ThemeFiles } from "../../app/model/theme/scan-theme.ts";
import type { Place } from "../../app/model/theme/source.ts";
import { ApiClient, printable, type Connection } from "../transfer/api-client.ts";
import { readText } from "./theme-files.ts";

/** By scope, the metafields that the app edits. */
export type Edited = Record<string, string[]>;

/** Nothing unless both the app's address and a key are given. */
export async function askWhatIsEdited(connection: Connection): Promise<Edited | undefined> {
  if (!connection.url || !connection.key) return undefined;
  const response = await new ApiClient(connection).request("edited-metafields");
  return ((await response.json()) as { metafields: Edited }).metafields;
}

function filesIn(root: string): ThemeFiles {
  const folders = readdirSync(root).filter((name) => THEME_FILE.test(`${name}/a.liquid`));
  const paths = folders
    .filter((folder) => statSync(join(root, folder)).isDirectory())
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((name) =>
        [folder, ...name.split(sep)].join("/"),
      ),
    );
  const isFile = (path: string): boolean => statSync(join(root, path), { throwIfNoEntry: false })?.isFile() ?? false;
  return new Map(
    paths.filter((path) => THEME_FILE.test(path) && isFile(path)).map((path) => [path, readText(join(root, path))]),
  );
}

/** Each line under a heading is indented, so that a script which looks for problems takes none of them for one. */
function printList(heading: string, lines: string[]): void {
  if (lines.length > 0) console.log([heading, ...lines.map((line) => `  ${printable(line)}`), ""].join("\n"));
}

/** Prints the metafields that a theme reads, and what it loads from Accentuate. */
export async function listReads(root: string, edited: Edited | undefined): Promise<void> {
  const { reads, loops, addresses, resizes, faults } = await scanTheme(filesIn(root));
  const at = ({ file, line }: Place): string => `${join(root, file)}:${line}`;
  printList(
    `Metafields that the theme reads${edited ? "" : " (add --url and --key to see which of them the app edits)"}:`,
    reads.flatMap((read) => [
      spellRead(read) + (edited ? ` (${isAmong(read, edited) ? "edited" : "not edited"} by the app)` : ""),
      ...read.places.map((place) => `  ${at(place)}`),
    ]),
  );
  printList(
    "Lists that one loop walks together, as it would a section's fields:",
    loops.filter(({ keys }) => keys.length > 1).map((loop) => `${at(loop)} ${loop.keys.join(", ")}`),
  );
  printList(
    "Addresses on Accentuate's servers:",
    addresses.map((place) => `${at(place)} ${place.address}`),
  );
  printList("Reads of cloudinary_src, whose resize options stop working once an image is copied:", resizes.map(at));
  printList(
    "Files in which some reads may have been missed:",
    faults.map((fault) => `${at(fault)} ${fault.message}`),
  );
}
