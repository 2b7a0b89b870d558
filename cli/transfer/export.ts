import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { UsageError } from "../usage-error.ts";
import { ApiClient, ApiFailure, type Connection } from "./api-client.ts";

export interface ExportOptions extends Connection {
  format?: string;
  output?: string;
  references?: boolean;
  locale?: string;
  missing?: boolean;
}

export function formatOf(path: string | undefined): string | undefined {
  return /^\.(csv|xlsx|json)$/.exec(extname(path ?? "").toLowerCase())?.[1];
}

/** A download that breaks off leaves an earlier file as it was. */
export async function saveBody({ body }: Response, path: string): Promise<void> {
  const partial = `${path}.${process.pid}.part`;
  try {
    await pipeline(body ?? [], createWriteStream(partial));
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    const { code, syscall } = error as NodeJS.ErrnoException;
    throw syscall
      ? new UsageError(`${path} can't be written (${code ?? ""}).`)
      : new ApiFailure("The download broke off.");
  }
}

export async function exportFile(
  target: string,
  { format, output, references, locale, missing, ...connection }: ExportOptions,
): Promise<void> {
  if (format === "xlsx" && !output && process.stdout.isTTY)
    throw new UsageError("Give a file for the workbook with --output.");
  const client = new ApiClient(connection);
  const first = await client.request("exports", {
    target,
    format: format ?? formatOf(output),
    references: references ? "1" : undefined,
    locale,
    missing: missing ? "1" : undefined,
  });
  const file = first.status === 202 ? await client.request(`exports/${(await client.follow(first)).id}`) : first;
  if (!output) return pipeline(file.body ?? [], process.stdout);
  await saveBody(file, output);
  console.error(`Wrote ${output}.`);
}
