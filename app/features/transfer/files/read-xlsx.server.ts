import { posix } from "node:path";
import { unreadable } from "~/model/base/errors";
import {
  MAX_COLUMNS,
  MAX_ROW_CHARACTERS,
  MAX_ROW_NUMBER,
  TOO_MANY_ROWS,
  type Cell,
  type Reading,
  type SheetRow,
} from "./sheet";
import type { WorkbookArchive, XmlVisitor } from "./workbook-archive.server";
import { cellValue, isDateFormat, unescapeText, type RawCell, type WorkbookFacts } from "./xlsx-cells";

const WORKBOOK = "xl/workbook.xml";
// Unlike a sheet, these are held in memory.
const MAX_SHARED_BYTES = 100 * 1024 * 1024;
const MAX_OTHER_PART_BYTES = 20 * 1024 * 1024;
const MAX_SHEETS = 100;
// One shared text may stand in any number of cells, and one cell far to the right for thousands of empty ones.
const MAX_SHEET_CHARACTERS = 100_000_000;
const MAX_SHEET_CELLS = 50_000_000;

/** Gathers a string's runs, without the pronunciation hints that Japanese Excel adds. */
function textCollector(): Required<XmlVisitor> & { take: () => string } {
  let text = "";
  let isInText = false;
  let isInHint = false;
  const mark = (name: string, isOpen: boolean): void => {
    if (name === "t" || name === "v") isInText = isOpen;
    if (name === "rPh") isInHint = isOpen;
  };
  return {
    open: (name) => {
      mark(name, true);
    },
    close: (name) => {
      mark(name, false);
    },
    text(more) {
      if (isInText && !isInHint) text += more;
    },
    take() {
      const taken = text;
      text = "";
      return unescapeText(taken);
    },
  };
}

async function visitBounded(archive: WorkbookArchive, name: string, limit: number, visitor: XmlVisitor): Promise<void> {
  if ((archive.sizeOf(name) ?? 0) > limit)
    throw unreadable(`The workbook's ${name} expands to over ${limit / 1024 / 1024} MB. Split it, or save it as CSV.`);
  await archive.visit(name, visitor);
}

async function readSharedStrings(archive: WorkbookArchive, path: string): Promise<string[]> {
  const strings: string[] = [];
  const collector = textCollector();
  await visitBounded(archive, path, MAX_SHARED_BYTES, {
    ...collector,
    close(name) {
      collector.close(name);
      if (name === "si") strings.push(collector.take());
    },
  });
  return strings;
}

async function readDateStyles(archive: WorkbookArchive, path: string): Promise<boolean[]> {
  const codes = new Map<string | undefined, string | undefined>();
  const styles: boolean[] = [];
  let isInCellStyles = false;
  await visitBounded(archive, path, MAX_OTHER_PART_BYTES, {
    open(name, { numFmtId, formatCode }) {
      if (name === "numFmt") codes.set(numFmtId, formatCode);
      if (name === "xf" && isInCellStyles) styles.push(isDateFormat(Number(numFmtId), codes.get(numFmtId)));
      isInCellStyles ||= name === "cellXfs";
    },
    close(name) {
      isInCellStyles &&= name !== "cellXfs";
    },
  });
  return styles;
}

function columnIndex(address: string | undefined): number | undefined {
  const letters = /^[A-Z]+/.exec(address ?? "")?.[0];
  return letters ? Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}

async function* readRows(archive: WorkbookArchive, path: string, facts: WorkbookFacts): AsyncGenerator<SheetRow> {
  const ready: SheetRow[] = [];
  const collector = textCollector();
  let number = 0;
  let column = 0;
  let characters = 0;
  let cells: Cell[] = [];
  const total = { characters: 0, cells: 0 };
  let raw: Omit<RawCell, "text"> = {};
  const steps = archive.visitInSteps(path, {
    text: collector.text,
    open(name, { r, t, s }) {
      collector.open(name, {});
      if (name === "row") [number, column, characters, cells] = [Math.max(Number(r) || 0, number + 1), -1, 0, []];
      else if (name === "c") [column, raw] = [columnIndex(r) ?? column + 1, { type: t, style: s }];
      else if (name === "f") raw.isFormula = true;
      if (number > MAX_ROW_NUMBER) throw unreadable(TOO_MANY_ROWS);
    },
    close(name) {
      collector.close(name);
      if (name === "c") {
        const value = cellValue({ ...raw, text: collector.take() }, facts);
        if (column >= MAX_COLUMNS || (characters += String(value).length) > MAX_ROW_CHARACTERS)
          throw unreadable(`Row ${number} is too long.`);
        if (String(value).trim() === "") return;
        while (cells.length < column) cells.push("");
        cells[column] = value;
      } else if (name === "row" && cells.length > 0) {
        if ((total.characters += characters) > MAX_SHEET_CHARACTERS || (total.cells += cells.length) > MAX_SHEET_CELLS)
          throw unreadable("The sheet expands to over 100 million characters or 50 million cells. Split it.");
        ready.push({ number, cells });
      }
    },
  });
  try {
    while (!(await steps.next()).done) yield* ready.splice(0);
  } finally {
    await steps.return(undefined);
  }
}

/** A reading for each sheet that isn't hidden. */
export async function xlsxReadings(archive: WorkbookArchive): Promise<Reading[]> {
  if (archive.sizeOf(WORKBOOK) === undefined) {
    const kind = archive.sizeOf("content.xml") === undefined ? "a zip file that isn't an XLSX" : "an OpenDocument";
    throw unreadable(`This is ${kind} workbook. Save the sheet as XLSX or CSV.`);
  }
  const parts = new Map<string | undefined, string>();
  await visitBounded(archive, "xl/_rels/workbook.xml.rels", MAX_OTHER_PART_BYTES, {
    open(_name, { Id, Type = "", Target = "" }) {
      for (const key of [Id, posix.basename(Type)]) parts.set(key, posix.resolve("/xl", Target).slice(1));
    },
  });
  const sheets: { name: string; path: string }[] = [];
  let countsFrom1904 = false;
  await visitBounded(archive, WORKBOOK, MAX_OTHER_PART_BYTES, {
    open(tag, { name = "", state = "visible", date1904, ...others }) {
      const id = Object.entries(others).find(([attribute]) => attribute.endsWith(":id"))?.[1];
      if (tag === "sheet" && state === "visible") sheets.push({ name, path: parts.get(id) ?? "" });
      countsFrom1904 ||= date1904 === "1" || date1904 === "true";
    },
  });
  if (sheets.length > MAX_SHEETS) throw unreadable(`The workbook has over ${MAX_SHEETS} sheets. Save the one alone.`);
  const facts = {
    countsFrom1904,
    strings: await readSharedStrings(archive, parts.get("sharedStrings") ?? ""),
    dateStyles: await readDateStyles(archive, parts.get("styles") ?? ""),
  };
  return sheets.map(({ name, path }) => ({
    name,
    description: `XLSX, sheet “${name}”`,
    rows: () => readRows(archive, path, facts),
  }));
}
