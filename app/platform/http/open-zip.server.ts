import type { Readable } from "node:stream";
import { promisify } from "node:util";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { unreadable } from "~/model/base/errors";

export interface ZipLimits {
  maxEntries: number;
  maxExpandedBytes: number;
  /** The messages for a zip that is past those, and for one that can't be read. */
  tooLarge: string;
  damaged: string;
}

/** An entry that expands past its stated size fails, so the sizes can be trusted. The caller closes the zip. */
export async function openZip(path: string, limits: ZipLimits): Promise<{ zip: ZipFile; entries: Entry[] }> {
  const zip = await promisify<string, yauzl.Options, ZipFile>(yauzl.open)(path, {
    lazyEntries: true,
    autoClose: false,
    // Decoding would refuse a name that starts with a slash, which harms nothing here since no entry is unpacked.
    decodeStrings: false,
  }).catch(() => {
    throw unreadable(limits.damaged);
  });
  const entries: Entry[] = [];
  let size = 0;
  await new Promise((resolve, reject) => {
    zip.on("end", resolve).on("error", () => {
      reject(unreadable(limits.damaged));
    });
    zip.on("entry", (entry: Entry) => {
      entries.push(entry);
      if ((size += entry.uncompressedSize) <= limits.maxExpandedBytes && zip.entryCount <= limits.maxEntries)
        zip.readEntry();
      else reject(unreadable(limits.tooLarge));
    });
    zip.readEntry();
  }).catch((error: unknown) => {
    zip.close();
    throw error;
  });
  return { zip, entries };
}

export function openEntry(zip: ZipFile, entry: Entry): Promise<Readable> {
  return promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry);
}
