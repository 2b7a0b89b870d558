import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeText, type Fault } from "../../app/model/theme/source.ts";

export interface Finding extends Fault {
  /** The path of the setting in a JSON file. Several may share a line. */
  setting?: string;
  /** Where a read runs. */
  pages?: string;
}

function isSkipped(name: string): boolean {
  return name === "node_modules" || name.startsWith(".");
}

export function liquidFilesIn(root: string, folder: string): string[] {
  const path = join(root, folder);
  const names = existsSync(path) ? readdirSync(path).sort() : [];
  return names.filter((name) => name.endsWith(".liquid") && !isSkipped(name)).map((name) => join(path, name));
}

/** Every theme and theme app extension at or below a folder. */
export function findRoots(folder: string): string[] {
  const isRoot = ["layout", "blocks"].some((name) => liquidFilesIn(folder, name).length > 0);
  const children = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isDirectory() && !isSkipped(entry.name),
  );
  return [...(isRoot ? [folder] : []), ...children.flatMap(({ name }) => findRoots(join(folder, name)))];
}

export function readText(file: string): string {
  return decodeText(readFileSync(file));
}
