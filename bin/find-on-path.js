import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** @param {string} file A program's file name, with any extension. */
export function findOnPath(file) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, file)).find(existsSync);
}
