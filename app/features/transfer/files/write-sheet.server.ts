import { PassThrough, Readable } from "node:stream";
import { stringify } from "csv-stringify/sync";
import { ZipFile } from "yazl";
import type { SheetFormat } from "~/model/base/transfer";
import { guardFormula, MAX_EXCEL_CELL, textOf, TOO_LONG, type Cell, type RichCell } from "./sheet";
import { escapeText } from "./xlsx-cells";

/** Rows in batches. The first row is the header. */
export type Batches = AsyncIterable<Cell[][]> | Iterable<Cell[][]>;

const OFFICE = "http://schemas.openxmlformats.org";
const SPREADSHEET = `xmlns="${OFFICE}/spreadsheetml/2006/main"`;
const CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";
const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>';
const STYLE = { text: 1, heading: 2 };
const FIXED_STYLES = 3;
const FIRST_OWN_FORMAT = 164;
const MAX_FORMULA_TEXT = 255;

/** By the code of a number format, the style that has it. */
type Formats = Map<string, number>;

export const MEDIA_TYPES = {
  csv: "text/csv; charset=utf-8",
  xlsx: `${CONTENT_TYPE}.sheet`,
  json: "application/json",
};

/** It must not come back as text, which would be imported. */
function roundedNumberIn(cell: Cell): RichCell["source"] {
  return typeof cell === "object" && cell.isRounded ? [Number(cell.text.replace(",", ".")), "0.#####E+00"] : undefined;
}

async function* csv(batches: Batches): AsyncGenerator<Buffer> {
  // Without the byte-order mark, Excel reads the file in the computer's own code page.
  yield Buffer.from("\ufeff");
  for await (const rows of batches) {
    const guarded = rows.map((row) =>
      row.map((cell) =>
        typeof cell === "number" ? cell : roundedNumberIn(cell) ? textOf(cell) : guardFormula(textOf(cell)),
      ),
    );
    // Excel parts cells at semicolons in much of Europe, which could make a formula of the rest.
    yield Buffer.from(stringify(guarded, { record_delimiter: "\r\n", quoted_match: /[\r\n;\t]|^\s|\s$/ }));
  }
}

function columnName(index: number): string {
  return (index >= 26 ? columnName(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

/** A refused row keeps its cells' formats and links, so that it means the same when it is imported again. */
function cellXml(cell: Cell, address: string, style: number, formats: Formats): string {
  if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
  const { source = roundedNumberIn(cell), link } = typeof cell === "object" ? cell : {};
  if (source && !link) {
    const [value, code] = source;
    if (!formats.has(code)) formats.set(code, FIXED_STYLES + formats.size);
    return `<c r="${address}" s="${formats.get(code) ?? 0}"><v>${value}</v></c>`;
  }
  const text = escapeText(textOf(cell).length >= MAX_EXCEL_CELL ? TOO_LONG : guardFormula(textOf(cell), true));
  const quoted = [link ?? "", textOf(cell)].map((argument) => `"${argument.replaceAll('"', '""')}"`);
  if (link?.match(/^(https?|mailto|tel):/i) && quoted.every(({ length }) => length <= MAX_FORMULA_TEXT))
    return `<c r="${address}" t="str"><f>${escapeText(`HYPERLINK(${quoted.join(",")})`)}</f><v>${text}</v></c>`;
  return text && `<c r="${address}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${text}</t></is></c>`;
}

/** Whole columns are formatted as text, so that what is typed into them later stays as typed. */
async function* sheetXml(batches: Batches, formats: Formats): AsyncGenerator<string> {
  let number = 0;
  for await (const rows of batches) {
    if (number === 0 && rows[0])
      yield `${XML}<worksheet ${SPREADSHEET}><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews><cols><col min="1" max="${rows[0].length}" width="34" customWidth="1" style="${STYLE.text}"/></cols><sheetData>`;
    yield rows
      .map((row) => {
        const style = (number += 1) === 1 ? STYLE.heading : STYLE.text;
        const cells = row.map((cell, column) => cellXml(cell, `${columnName(column)}${number}`, style, formats));
        return `<row r="${number}">${cells.join("")}</row>`;
      })
      .join("");
  }
  yield "</sheetData></worksheet>";
}

function relationships(targets: Record<string, string>): string {
  const links = Object.entries(targets).map(
    ([type, target]) =>
      `<Relationship Id="${type}" Type="${OFFICE}/officeDocument/2006/relationships/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${OFFICE}/package/2006/relationships">${links.join("")}</Relationships>`;
}

function workbookParts(title: string): Record<string, string> {
  const name = escapeText(
    title
      .replaceAll(/[[\]:*?/\\'\p{Cc}]/gu, " ")
      .slice(0, 31)
      .trim() || "Sheet",
  );
  const types = { "workbook.xml": "sheet.main", "worksheets/sheet1.xml": "worksheet", "styles.xml": "styles" };
  const overrides = Object.entries(types).map(
    ([part, type]) => `<Override PartName="/xl/${part}" ContentType="${CONTENT_TYPE}.${type}+xml"/>`,
  );
  return {
    "[Content_Types].xml": `<Types xmlns="${OFFICE}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${overrides.join("")}</Types>`,
    "_rels/.rels": relationships({ officeDocument: "xl/workbook.xml" }),
    "xl/_rels/workbook.xml.rels": relationships({ worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }),
    "xl/workbook.xml": `<workbook ${SPREADSHEET} xmlns:r="${OFFICE}/officeDocument/2006/relationships"><bookViews><workbookView/></bookViews><sheets><sheet name="${name}" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
  };
}

/** A generator, so that it is made after the sheet has been written. */
function* stylesXml(formats: Formats): Generator<string> {
  const font = '<sz val="11"/><name val="Calibri"/>';
  const asText = 'numFmtId="49" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"';
  const codes = [...formats].map(
    ([code, style]) => `<numFmt numFmtId="${FIRST_OWN_FORMAT + style}" formatCode="${escapeText(code)}"/>`,
  );
  const styles = [...formats.values()].map(
    (style) =>
      `<xf numFmtId="${FIRST_OWN_FORMAT + style}" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`,
  );
  yield `${XML}<styleSheet ${SPREADSHEET}>${codes.length > 0 ? `<numFmts count="${codes.length}">${codes.join("")}</numFmts>` : ""}<fonts count="2"><font>${font}</font><font><b/>${font}</font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="${FIXED_STYLES + styles.length}"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/><xf ${asText} fontId="0"/><xf ${asText} fontId="1" applyFont="1"/>${styles.join("")}</cellXfs></styleSheet>`;
}

function xlsx(batches: Batches, title: string): AsyncIterable<Buffer> {
  const zip = new ZipFile();
  const output = zip.outputStream.pipe(new PassThrough());
  for (const [path, xml] of Object.entries(workbookParts(title))) zip.addBuffer(Buffer.from(XML + xml), path);
  const formats: Formats = new Map();
  const sheet = Readable.from(sheetXml(batches, formats), { objectMode: false }).on("error", (error) =>
    output.destroy(error),
  );
  zip.addReadStream(sheet, "xl/worksheets/sheet1.xml");
  zip.addReadStream(Readable.from(stylesXml(formats), { objectMode: false }), "xl/styles.xml");
  zip.end();
  return output;
}

export function writeSheet(format: SheetFormat, title: string, batches: Batches): AsyncIterable<Buffer> {
  return format === "csv" ? csv(batches) : xlsx(batches, title);
}
