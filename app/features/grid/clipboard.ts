// Cells as Excel and Google Sheets put them on the clipboard.
import { guardFormula, unguardFormula } from "~/features/transfer/files/sheet";
import { tabbedCells } from "~/model/field-types/shared/tabbed-cells";

const NUMBER = /^-\d+(\.\d+)?$/;

export function readClipboard(text: string): string[][] {
  return tabbedCells(text.replaceAll(/\r\n?/g, "\n").replace(/\n$/, "")).map((cells) => cells.map(unguardFormula));
}

export function writeClipboard(rows: string[][]): string {
  const spell = (cell: string): string => {
    const text = NUMBER.test(cell) ? cell : guardFormula(cell.replaceAll("\t", " "));
    return /[\r\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  // The last line break keeps a last row that is empty.
  return rows.map((cells) => cells.map(spell).join("\t")).join("\n") + (rows.length > 1 ? "\n" : "");
}
