import { openAsBlob, statSync } from "node:fs";
import { basename } from "node:path";
import { UsageError } from "../usage-error.ts";
import { ApiClient, printable, type Connection } from "./api-client.ts";
import { formatOf, saveBody } from "./export.ts";

export interface ImportOptions extends Connection {
  dryRun?: boolean;
  createFields?: boolean;
  json?: boolean;
  mode?: string;
  inUse?: string;
  sheet?: string;
  locale?: string;
  encoding?: string;
  decimalMark?: string;
  dateOrder?: string;
  refused?: string;
}

interface Preview {
  changes: { kind: string; subject: string; column: string | null; before: string; after: string; note?: string }[];
  errors: { row: number | null; column: string | null; message: string; count?: number }[];
  ignoredColumns: string[];
  offeredFields?: { key: string; type: string }[];
  notes: string[];
}

const MAX_LISTED = 50;

function print(lines: string[]): void {
  for (const line of lines.slice(0, MAX_LISTED)) console.log(printable(line));
  if (lines.length > MAX_LISTED) console.log(`…and ${lines.length - MAX_LISTED} more. --json lists them all.`);
}

function describe({ changes, errors, ignoredColumns, offeredFields = [], notes }: Preview, isImported: boolean): void {
  const place = (...parts: (string | null | false)[]): string => parts.filter(Boolean).join(", ");
  print([...(ignoredColumns.length > 0 ? [`Ignored columns: ${ignoredColumns.join(", ")}`] : []), ...notes]);
  print(offeredFields.map(({ key, type }) => `--create-fields would make ${key} (${type})`));
  print(
    changes.map(
      ({ kind, subject, column, before, after, note }) =>
        `${kind}: ${place(subject, column)}: ${before || "(empty)"} → ${after || "(empty)"}${note ? ` (${note})` : ""}`,
    ),
  );
  print(
    errors.map(
      ({ row, column, message, count = 1 }) =>
        `problem: ${place(row !== null && `row ${row}${count > 1 ? ` and ${count - 1} more` : ""}`, column) || "the file"}: ${message}`,
    ),
  );
  console.log(
    `Changes: ${changes.length}. Problems: ${errors.length}. ${isImported ? "Imported." : "Nothing was changed."}`,
  );
}

/** Previews, then runs that very preview. Whether it went without problems. */
export async function importFile(target: string, path: string, options: ImportOptions): Promise<boolean> {
  const client = new ApiClient(options);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`There is no file ${path}.`);
  const { mode, sheet, encoding, locale } = options;
  const choices = {
    mode,
    sheet,
    locale,
    encoding,
    in_use: options.inUse,
    create_fields: options.createFields ? "1" : undefined,
    decimal_mark: options.decimalMark,
    date_order: options.dateOrder,
  };
  const query = { target, dry_run: "1", async: "1", filename: basename(path), ...choices };
  let job = await client.follow(
    await client.request("imports", query, { method: "POST", body: await openAsBlob(path) }),
  );
  console.error(printable(`Read as ${job.readAs ?? ""}.${target === "auto" ? ` It is for ${job.target ?? ""}.` : ""}`));
  const read = async (): Promise<Preview> => (await (await client.request(`imports/${job.id}`)).json()) as Preview;
  let preview = await read();
  const runs = !options.dryRun && preview.changes.length > 0;
  if (runs) {
    job = await client.follow(await client.request(`imports/${job.id}/run`, {}, { method: "POST" }));
    preview = await read();
  }
  if (options.json) console.log(JSON.stringify(preview, null, 2));
  else describe(preview, runs);
  if (options.refused && job.refusedRows) {
    await saveBody(await client.request(job.refusedRows, { format: formatOf(options.refused) }), options.refused);
    console.error(`Wrote the refused rows to ${options.refused}.`);
  }
  return preview.errors.length === 0;
}
