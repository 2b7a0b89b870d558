import { posix } from "node:path";
import { unescape } from "node:querystring";
import type { Readable } from "node:stream";
import { SaxesParser } from "saxes";
import type { Entry, ZipFile } from "yauzl";
import { Refusal, unreadable } from "~/model/base/errors";
import { openEntry, openZip } from "~/platform/http/open-zip.server";
import { MAX_ROW_CHARACTERS } from "./sheet";

const MAX_DEPTH = 64;
const DAMAGED = "The workbook is damaged or cut short. Open it in Excel and save it again.";
const LIMITS = {
  maxEntries: 10_000,
  maxExpandedBytes: 500 * 1024 * 1024,
  tooLarge: "The workbook expands to over 500 MB or 10,000 parts. Split it, or save it as CSV.",
  damaged: DAMAGED,
};

/** Names come without their namespace's prefix, which differs between programs. */
export interface XmlVisitor {
  open?: (name: string, attributes: Record<string, string | undefined>) => void;
  text?: (text: string) => void;
  close?: (name: string) => void;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export interface Relationship {
  id: string;
  /** The last word of its type's address, which differs between the two editions of the standard. */
  type: string;
  /** A part's name, or an address outside the workbook. */
  target: string;
}

interface VisitOptions {
  maxMegabytes?: number;
  /** Skips everything up to the end of this element, which is much faster than parsing it. */
  after?: string;
}

const MAX_RELATIONSHIPS_MB = 100;

/** Programs differ in the case, the slashes and the escapes of a part's name. */
function partKey(name: string): string {
  return posix.resolve("/", unescape(name).replaceAll("\\", "/")).toLowerCase();
}

/** XML is UTF-8 unless it starts with UTF-16's mark. */
async function* decodedXml(stream: Readable): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for await (const bytes of stream as AsyncIterable<Buffer>) {
    const isFirst = !decoder;
    decoder ??= new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8");
    const text = decoder.decode(bytes, { stream: true });
    yield isFirst ? text.trimStart() : text;
  }
}

/** What follows an element in a sheet, as a document of its own. */
async function* xmlAfter(element: string, pieces: AsyncIterable<string>): AsyncGenerator<string> {
  const end = new RegExp(`</(\\w+:)?${element}\\s*>`);
  let seen: string | undefined = "";
  for await (const piece of pieces) {
    if (seen === undefined) {
      yield piece;
      continue;
    }
    seen = seen.slice(-100) + piece;
    const match: RegExpExecArray | null = end.exec(seen);
    if (!match) continue;
    yield `<${match[1] ?? ""}worksheet>${seen.slice(match.index + match[0].length)}`;
    seen = undefined;
  }
  if (seen !== undefined) yield "<worksheet/>";
}

/** The zip around a workbook. */
export class WorkbookArchive {
  readonly #zip: ZipFile;
  readonly #entries: Map<string, Entry>;

  private constructor(zip: ZipFile, entries: Map<string, Entry>) {
    this.#zip = zip;
    this.#entries = entries;
  }

  static async open(path: string): Promise<WorkbookArchive> {
    const { zip, entries } = await openZip(path, LIMITS);
    return new WorkbookArchive(zip, new Map(entries.map((entry) => [partKey(entry.fileNameRaw.toString()), entry])));
  }

  close(): void {
    this.#zip.close();
  }

  has(name: string): boolean {
    return this.#entries.has(partKey(name));
  }

  /** What a part points at. The empty name stands for the zip itself. */
  async relationshipsOf(name: string): Promise<Relationship[]> {
    const folder = posix.dirname(`/${name}`);
    const relationships: Relationship[] = [];
    const open: XmlVisitor["open"] = (tag, { Id = "", Type = "", Target = "", TargetMode }) => {
      const isExternal = TargetMode === "External" || Type.endsWith("/hyperlink");
      const target = isExternal ? Target : posix.resolve(folder, Target.replaceAll("\\", "/")).slice(1);
      if (tag === "Relationship") relationships.push({ id: Id, type: posix.basename(Type), target });
    };
    await this.visit(`${folder}/_rels/${posix.basename(name)}.rels`, { open }, { maxMegabytes: MAX_RELATIONSHIPS_MB });
    return relationships;
  }

  /** Pauses after each piece of the part, so that the caller can hand on what the visitor has collected. */
  async *visitInSteps(name: string, visitor: XmlVisitor, options: VisitOptions = {}): AsyncGenerator<undefined> {
    const entry = this.#entries.get(partKey(name));
    if (!entry) return;
    const { maxMegabytes = Infinity, after } = options;
    if (entry.uncompressedSize > maxMegabytes * 1024 * 1024)
      throw unreadable(`The workbook's ${name} expands to over ${maxMegabytes} MB. Split it, or save it as CSV.`);
    const parser = new SaxesParser();
    let depth = 0;
    let sinceTag = 0;
    parser.on("opentag", (tag) => {
      sinceTag = 0;
      if ((depth += 1) > MAX_DEPTH) throw unreadable(DAMAGED);
      // A relationship's id is the one attribute of interest that has a prefix.
      for (const key in tag.attributes) if (key.endsWith(":id")) tag.attributes.id = tag.attributes[key] ?? "";
      visitor.open?.(localName(tag.name), tag.attributes);
    });
    parser.on("closetag", (tag) => {
      depth -= 1;
      visitor.close?.(localName(tag.name));
    });
    for (const event of ["text", "cdata"] as const) parser.on(event, (text) => visitor.text?.(text));
    try {
      const stream = await openEntry(this.#zip, entry);
      for await (const text of after ? xmlAfter(after, decodedXml(stream)) : decodedXml(stream)) {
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

  async visit(name: string, visitor: XmlVisitor, options: VisitOptions): Promise<void> {
    const steps = this.visitInSteps(name, visitor, options);
    while (!(await steps.next()).done);
  }
}
