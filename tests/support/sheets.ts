import { ZipFile } from "yazl";
import { dataRows } from "~/features/transfer/files/data-rows.server";
import { chooseSheet, withSamples } from "~/features/transfer/files/open-sheet.server";
import { withReceivedFile } from "~/platform/http/receive-file.server";
import { fold, tidy } from "~/features/transfer/files/sheet";

const HANDLE_AND_NOTE = {
  columnsIn: (headings) => headings.map((heading) => ["handle", "note"].find((column) => column === fold(heading))),
  headerNeeds: "Handle",
  sheetNames: ["Products"],
};

/** The cells under the header of a sheet that has the columns Handle and Note. */
export function read(body: string | Buffer, hints = {}, columns = HANDLE_AND_NOTE) {
  return withReceivedFile(new Request("http://localhost", { method: "POST", body }), (file) =>
    withSamples(file, { locales: ["en"], ...hints }, async (samples) => {
      const rows = await Array.fromAsync(dataRows(chooseSheet(samples, columns)));
      return rows.map(({ cells }) => cells);
    }),
  );
}

/** The texts under any header, as an import would get them. */
export async function textsOfSheet(body: Buffer) {
  const columnsIn = (headings) => (["_key", "Name", "ID"].includes(headings[0]) ? headings : []);
  const rows = await read(body, {}, { ...HANDLE_AND_NOTE, columnsIn });
  return rows.map((cells) =>
    cells
      .map((cell) => tidy(cell))
      .join("\t")
      .trimEnd(),
  );
}

export async function zipOf(parts: Record<string, string | Buffer>) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(parts))
    zip.addBuffer(Buffer.from(content), name, { compressionLevel: 1 });
  zip.end();
  return Buffer.concat(await Array.fromAsync(zip.outputStream));
}
