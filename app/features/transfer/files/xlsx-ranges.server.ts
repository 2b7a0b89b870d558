import { unreadable } from "~/model/base/errors";
import { MAX_COLUMNS } from "./sheet";
import type { WorkbookArchive } from "./workbook-archive.server";

/** Rows count from 1, and columns from 0. */
export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
  /** Without one, its cells are merged. */
  link?: string;
}

const MAX_RANGES = 500_000;

export function placeOf(address = ""): { column?: number; row?: number } {
  const [, letters, digits] = /^\$?([A-Z]{1,4})\$?(\d*)/.exec(address.toUpperCase()) ?? [];
  if (!letters) return {};
  const column = Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
  return { column, row: Number(digits) || undefined };
}

function rangeAt(reference = ""): Range | undefined {
  const [first, last = first] = reference.split(":").map(placeOf);
  if (first?.column === undefined || !first.row) return undefined;
  const right = Math.min(last?.column ?? first.column, MAX_COLUMNS - 1);
  return { top: first.row, bottom: last?.row ?? first.row, left: first.column, right };
}

/** A sheet's merged cells and links, from the top. They are listed after its rows. */
export async function readRanges(archive: WorkbookArchive, path: string): Promise<Range[]> {
  const relationships = new Map((await archive.relationshipsOf(path)).map(({ id, target }) => [id, target]));
  const ranges: Range[] = [];
  await archive.visit(
    path,
    {
      open(name, { ref, location, id }) {
        const range = name === "mergeCell" || name === "hyperlink" ? rangeAt(ref) : undefined;
        const address = relationships.get(id ?? "");
        if (range && name === "mergeCell") ranges.push(range);
        else if (range && address) ranges.push({ ...range, link: location ? `${address}#${location}` : address });
        if (ranges.length > MAX_RANGES)
          throw unreadable("The sheet has over 500,000 merged or linked ranges. Split it.");
      },
    },
    { after: "sheetData" },
  );
  return ranges.sort((a, b) => a.top - b.top);
}
