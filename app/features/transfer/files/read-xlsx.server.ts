import { unreadable } from "~/model/base/errors";
import { GENERAL, numberFormat, type NumberFormat } from "./number-formats";
import type { Reading } from "./sheet";
import type { WorkbookArchive } from "./workbook-archive.server";
import { contentCollector, type WorkbookFacts } from "./xlsx-cells";
import { readRanges, type Range } from "./xlsx-ranges.server";
import { readRows } from "./xlsx-rows.server";

// Unlike a sheet, these are held in memory.
const MAX_SHARED_MB = 100;
const MAX_OTHER_PART_MB = 20;
const MAX_SHEETS = 100;
// Excel allows about 250.
const MAX_FORMATS = 1000;

async function readSharedStrings(archive: WorkbookArchive, path: string): Promise<WorkbookFacts["strings"]> {
  const strings: WorkbookFacts["strings"] = [];
  const collector = contentCollector();
  const close = (name: string): void => {
    collector.close(name);
    if (name === "si") strings.push(collector.take().inline);
  };
  await archive.visit(path, { ...collector, close }, { maxMegabytes: MAX_SHARED_MB });
  return strings;
}

async function readFormats(archive: WorkbookArchive, path: string, countsFrom1904: boolean): Promise<NumberFormat[]> {
  const codes = new Map<number, string | undefined>();
  const ids: number[] = [];
  let list = "";
  await archive.visit(
    path,
    {
      open(name, { numFmtId = "0", formatCode }) {
        // Conditional formats and named styles have elements of the same names.
        if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) list = name;
        if (list === "numFmts" && name === "numFmt") codes.set(Number(numFmtId), formatCode);
        if (list === "cellXfs" && name === "xf") ids.push(Number(numFmtId));
      },
    },
    { maxMegabytes: MAX_OTHER_PART_MB },
  );
  const used = [...new Set(ids)];
  if (used.length > MAX_FORMATS) throw unreadable("The workbook has over 1,000 number formats. Save it as CSV.");
  const formats = new Map(used.map((id) => [id, numberFormat(id, codes.get(id), countsFrom1904)]));
  return ids.map((id) => formats.get(id) ?? GENERAL);
}

async function findWorkbook(archive: WorkbookArchive): Promise<string> {
  const named = (await archive.relationshipsOf("")).find(({ type }) => type === "officeDocument")?.target;
  const path = [named, "xl/workbook.xml"].find((candidate) => candidate && archive.has(candidate));
  if (path?.endsWith(".bin")) throw unreadable("This is a binary Excel workbook (.xlsb). Save it as XLSX or CSV.");
  if (path?.startsWith("word/")) throw unreadable("This is a Word document. Import a CSV or XLSX file.");
  if (path) return path;
  const kind = archive.has("content.xml") ? "an OpenDocument" : "a zip file that isn't an XLSX";
  throw unreadable(`This is ${kind} workbook. Save the sheet as XLSX or CSV.`);
}

/** A reading for each sheet that isn't hidden. */
export async function xlsxReadings(archive: WorkbookArchive): Promise<Reading[]> {
  const workbook = await findWorkbook(archive);
  const parts = await archive.relationshipsOf(workbook);
  const sheets: { name: string; id?: string; isHidden: boolean }[] = [];
  let countsFrom1904 = false as boolean;
  await archive.visit(
    workbook,
    {
      open(tag, { name = "", state = "", date1904, id }) {
        if (tag === "sheet") sheets.push({ name, id, isHidden: /hidden$/i.test(state) });
        countsFrom1904 ||= date1904 === "1" || date1904 === "true";
      },
    },
    { maxMegabytes: MAX_OTHER_PART_MB },
  );
  const visible = sheets.filter(({ isHidden }) => !isHidden);
  const shown = visible.length > 0 ? visible : sheets;
  if (shown.length > MAX_SHEETS) throw unreadable(`The workbook has over ${MAX_SHEETS} sheets. Save the one alone.`);

  const pathOf = (kind: string): string => parts.find(({ type }) => type === kind)?.target ?? `xl/${kind}.xml`;
  const facts = {
    countsFrom1904,
    strings: await readSharedStrings(archive, pathOf("sharedStrings")),
    formats: await readFormats(archive, pathOf("styles"), countsFrom1904),
  };
  return shown.map(({ name, id }) => {
    const path = parts.find((part) => part.id === id)?.target ?? "";
    let ranges: Promise<Range[]> | undefined;
    return {
      name,
      description: `XLSX, sheet “${name}”`,
      async *rows() {
        if (!archive.has(path))
          throw unreadable(`The workbook lacks its sheet “${name}”. Open it in Excel and save it again.`);
        yield* readRows(archive, path, facts, (ranges ??= readRanges(archive, path)));
      },
    };
  });
}
