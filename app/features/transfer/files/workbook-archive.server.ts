import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { SaxesParser } from "saxes";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { Refusal, unreadable } from "~/model/base/errors";
import { MAX_ROW_CHARACTERS } from "./sheet";

const MAX_EXPANDED_BYTES = 500 * 1024 * 1024;
const MAX_ENTRIES = 10_000;
const MAX_DEPTH = 64;
const DAMAGED = "The workbook is damaged or cut short. Open it in Excel and save it again.";

/** Names come without their namespace's prefix, which differs between programs. */
export interface XmlVisitor {
  open?: (name: string, attributes: Record<string, string | undefined>) => void;
  text?: (text: string) => void;
  close?: (name: string) => void;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** The zip around a workbook. An entry that expands past its stated size fails, so the sizes can be trusted. */
export class WorkbookArchive {
  readonly #zip: ZipFile;
  readonly #entries: Map<string, Entry>;

  private constructor(zip: ZipFile, entries: Map<string, Entry>) {
    this.#zip = zip;
    this.#entries = entries;
  }

  static async open(path: string): Promise<WorkbookArchive> {
    const zip = await promisify<string, yauzl.Options, ZipFile>(yauzl.open)(path, {
      lazyEntries: true,
      autoClose: false,
    }).catch(() => {
      throw unreadable(DAMAGED);
    });
    const entries = new Map<string, Entry>();
    let size = 0;
    await new Promise((resolve, reject) => {
      zip.on("end", resolve).on("error", () => {
        reject(unreadable(DAMAGED));
      });
      zip.on("entry", (entry: Entry) => {
        entries.set(entry.fileName.toLowerCase(), entry);
        if ((size += entry.uncompressedSize) <= MAX_EXPANDED_BYTES && zip.entryCount <= MAX_ENTRIES) zip.readEntry();
        else reject(unreadable("The workbook expands to over 500 MB or 10,000 parts. Split it, or save it as CSV."));
      });
      zip.readEntry();
    }).catch((error: unknown) => {
      zip.close();
      throw error;
    });
    return new WorkbookArchive(zip, entries);
  }

  close(): void {
    this.#zip.close();
  }

  /** Nothing for a part that isn't there. */
  sizeOf(name: string): number | undefined {
    return this.#entries.get(name.toLowerCase())?.uncompressedSize;
  }

  /** Pauses after each piece of the part, so that the caller can hand on what the visitor has collected. */
  async *visitInSteps(name: string, visitor: XmlVisitor): AsyncGenerator<undefined> {
    const entry = this.#entries.get(name.toLowerCase());
    if (!entry) return;
    const parser = new SaxesParser();
    let depth = 0;
    let sinceTag = 0;
    parser.on("opentag", (tag) => {
      sinceTag = 0;
      if ((depth += 1) > MAX_DEPTH) throw unreadable(DAMAGED);
      visitor.open?.(localName(tag.name), tag.attributes);
    });
    parser.on("closetag", (tag) => {
      depth -= 1;
      visitor.close?.(localName(tag.name));
    });
    for (const event of ["text", "cdata"] as const) parser.on(event, (text) => visitor.text?.(text));
    try {
      const stream = await promisify<Entry, Readable>(this.#zip.openReadStream.bind(this.#zip))(entry);
      for await (const text of stream.setEncoding("utf8") as AsyncIterable<string>) {
        if ((sinceTag += text.length) > MAX_ROW_CHARACTERS)
          throw unreadable("A cell is over 4 million characters long.");
        parser.write(text);
        yield;
      }
      parser.close();
    } catch (error) {
      throw error instanceof Refusal ? error : unreadable(DAMAGED);
    }
  }

  async visit(name: string, visitor: XmlVisitor): Promise<void> {
    const steps = this.visitInSteps(name, visitor);
    while (!(await steps.next()).done);
  }
}
