// What a theme needs of metafields and of Accentuate's servers.
import type { DocumentNode } from "@shopify/liquid-html-parser";
import { ANY, Variables, type Loop, type NamedField } from "./known-values.ts";
import { ReadFinder, readsInText } from "./read-finder.ts";
import { lineFinder, liquidIn, parseLiquid, parseThemeJson, type Fault, type Place } from "./source.ts";

export interface ThemeRead extends NamedField {
  places: Place[];
}

/** Metafields that one loop walks by the same index, as it would a section's fields. */
export interface ThemeLoop extends Place {
  scope: string | null;
  keys: string[];
}

export interface ThemeScan {
  reads: ThemeRead[];
  loops: ThemeLoop[];
  /** Those on Accentuate's CDN. */
  addresses: (Place & { address: string })[];
  /** Where it reads `cloudinary_src`, to which themes append resize options. */
  resizes: Place[];
  /** In these files only the reads that are spelled out in full were found. */
  faults: Fault[];
}

/** By its path from the theme's folder, the text of each file. */
export type ThemeFiles = Map<string, string>;

export const THEME_FILE =
  /^(assets|blocks|config|layout|locales|sections|snippets|templates)\/(.*\/)?[^./][^/]*\.(liquid|json|m?js|s?css|svg|html)$/i;

const ADDRESS =
  /(?:https?:)?(?:\\?\/){0,2}\b(?:cdn|original|images|cld)\.accentuate\.io\b(?:[^\s"'`<>()\\{}]|\\\/|\([\w-]*\))*/g;
// A hint to the browser, which loads nothing.
const HINT = /<link\b[^<>]{0,300}\b(preconnect|dns-prefetch)\b[^<>]{0,300}>/g;
const COMMENT_TAG = /\{%-?\s*(end)?comment\s*-?%\}/g;
// Snippets that pass values on to each other could be walked without end.
const MAX_SNIPPET_DEPTH = 8;
const MAX_SNIPPET_CHARACTERS = 20_000_000;

const blanked = (text: string): string => text.replaceAll(/[^\n]/g, " ");

/** Everything keeps its offset. */
function withoutComments(source: string): string {
  let [kept, start] = ["", -1];
  for (const { 1: isEnd, index } of source.matchAll(COMMENT_TAG)) {
    if (isEnd && start >= 0) kept += source.slice(kept.length, start) + blanked(source.slice(start, index));
    start = isEnd ? -1 : start < 0 ? index : start;
  }
  return kept + source.slice(kept.length);
}

const byPlace = (a: Place, b: Place): number => a.file.localeCompare(b.file, "en") || a.line - b.line;

class Scanner {
  readonly #files: ThemeFiles;
  readonly #parsed = new Map<string, DocumentNode | Fault>();
  readonly #visited = new Set<string>();
  /** By key and place. */
  readonly #reads = new Map<string, { key: string; place: Place; scopes: Set<string | null> }>();
  readonly #loops: (Loop & { file: string })[] = [];
  readonly #resizes = new Map<string, Place>();
  readonly #found: Pick<ThemeScan, "addresses" | "faults"> = { addresses: [], faults: [] };
  #allowance = MAX_SNIPPET_CHARACTERS;

  constructor(files: ThemeFiles) {
    this.#files = files;
  }

  add(file: string, source: string): void {
    const lineOf = lineFinder(source);
    const live = withoutComments(source);
    for (const match of source.includes("accentuate.io") ? live.replaceAll(HINT, blanked).matchAll(ADDRESS) : [])
      this.#found.addresses.push({
        file,
        line: lineOf(match.index),
        address: match[0].replaceAll("\\/", "/").slice(0, 300),
      });
    const fault = this.#tryReading(file, source);
    if (!fault) return;
    this.#found.faults.push(fault);
    for (const { offset, ...field } of readsInText(live)) this.#noteRead(field, { file, line: lineOf(offset) });
  }

  #tryReading(file: string, source: string): Fault | undefined {
    try {
      if (file.endsWith(".liquid")) return this.#visitFile(file, new Variables(), [], 0);
      return file.endsWith(".json") && source.includes("metafields") ? this.#visitSettings(file, source) : undefined;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return { file, line: 1, message: "can't be checked: it is nested too deeply" };
    }
  }

  /** The theme editor stores dynamic sources and Custom Liquid as settings. */
  #visitSettings(file: string, source: string): Fault | undefined {
    const json = parseThemeJson(file, source);
    if ("message" in json) return json;
    for (const { liquid, line } of liquidIn(source, json.tree)) {
      const document = parseLiquid(file, liquid);
      if ("message" in document) for (const field of readsInText(liquid)) this.#noteRead(field, { file, line });
      else this.#finder(file, () => line, new Variables(), [], 0).visit(document);
    }
    return undefined;
  }

  #visitFile(file: string, variables: Variables, loops: Loop[], depth: number): Fault | undefined {
    const source = this.#files.get(file) ?? "";
    const document = this.#parsed.get(file) ?? parseLiquid(file, source);
    // Only a snippet is read again.
    if (depth > 0) this.#parsed.set(file, document);
    if ("message" in document) return document;
    this.#finder(file, lineFinder(source), variables, loops, depth).visit(document);
    return undefined;
  }

  #finder(
    file: string,
    lineOf: (offset: number) => number,
    variables: Variables,
    loops: Loop[],
    depth: number,
  ): ReadFinder {
    const onSnippet = (name: string, given: Variables, running: Loop[]): void => {
      const snippet = `snippets/${name}.liquid`;
      const length = this.#files.get(snippet)?.length;
      if (length === undefined || depth >= MAX_SNIPPET_DEPTH || this.#allowance < 0) return;
      const visit = `${snippet} ${running.at(-1)?.id ?? ""} ${given.signature}`;
      this.#allowance -= visit.length;
      // One that shares its caller's variables may set them, so it runs each time.
      if (given !== variables && this.#visited.has(visit)) return;
      this.#visited.add(visit);
      if ((this.#allowance -= length + 100) < 0)
        this.#found.faults.push({ file, line: 1, message: "can't be checked: its snippets call each other too often" });
      else this.#visitFile(snippet, given, running, depth + 1);
    };
    const newLoop = (line: number): Loop => {
      const loop = { id: this.#loops.length, file, line, fields: new Map() };
      this.#loops.push(loop);
      return loop;
    };
    const onRead = (field: NamedField, line: number): void => {
      this.#noteRead(field, { file, line });
    };
    const onResize = (line: number): void => void this.#resizes.set(`${file}:${line}`, { file, line });
    return new ReadFinder({ lineOf, onRead, onResize, newLoop, onSnippet }, variables, loops);
  }

  #noteRead({ scope, key }: NamedField, place: Place): void {
    const id = `${key} ${place.file}:${place.line}`;
    const read = this.#reads.get(id) ?? { key, place, scopes: new Set() };
    read.scopes.add(scope);
    this.#reads.set(id, read);
  }

  /** A snippet is read by itself too, where less is known than when it is called. That reading is dropped. */
  #sharpestReads(): (NamedField & { place: Place })[] {
    const byLine = Map.groupBy(this.#reads.values(), ({ place }) => `${place.file}:${place.line}`);
    return [...byLine.values()].flatMap((reads) =>
      reads
        .filter(({ key, place }) => {
          const isSharper = (other: { key: string }): boolean => !other.key.includes(ANY) && matchesKey(key, other.key);
          return !(key.includes(ANY) && place.file.startsWith("snippets/") && reads.some(isSharper));
        })
        .flatMap(({ scopes, ...read }) =>
          [...scopes].filter((scope) => scope !== null || scopes.size === 1).map((scope) => ({ ...read, scope })),
        ),
    );
  }

  result(): ThemeScan {
    const reads = [...Map.groupBy(this.#sharpestReads(), ({ scope, key }) => `${scope ?? "~"} ${key}`)]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .flatMap(([, own]) =>
        own.slice(0, 1).map(({ scope, key }) => ({ scope, key, places: own.map(({ place }) => place).sort(byPlace) })),
      );
    const loops = this.#loops.flatMap(({ file, line, fields }) =>
      [...Map.groupBy(fields.values(), ({ scope }) => scope)].map(([scope, own]) => ({
        ...{ file, line, scope },
        keys: own.map(({ key }) => key).filter((key) => !key.includes(ANY)),
      })),
    );
    const distinct = new Map(loops.filter(({ keys }) => keys.length > 0).map((loop) => [JSON.stringify(loop), loop]));
    return { reads, loops: [...distinct.values()], resizes: [...this.#resizes.values()].sort(byPlace), ...this.#found };
  }
}

/** Whether a key that a theme reads, which may have `*` in it, may be this one. */
export function matchesKey(pattern: string, key: string): boolean {
  const [start = "", ...parts] = pattern.split(ANY);
  const end = parts.pop();
  if (end === undefined) return key === pattern;
  let at = start.length;
  for (const part of parts) at = key.includes(part, at) ? key.indexOf(part, at) + part.length : Infinity;
  return key.startsWith(start) && key.endsWith(end) && at <= key.length - end.length;
}

/** Whether a read is of one of these metafields, which are listed by scope. */
export function isAmong({ scope, key }: NamedField, keysByScope: Record<string, string[]>): boolean {
  return Object.entries(keysByScope).some(
    ([own, keys]) => own === (scope ?? own) && keys.some((other) => matchesKey(key, other)),
  );
}

/** Such as `product.metafields.custom.material`. */
export function spellRead({ scope, key }: NamedField): string {
  return `${scope ?? "…"}.metafields.${key}`;
}

/** `pause` is awaited between files. */
export async function scanTheme(files: ThemeFiles, pause?: () => Promise<unknown>): Promise<ThemeScan> {
  const scanner = new Scanner(files);
  for (const file of [...files.keys()].sort()) {
    scanner.add(file, files.get(file) ?? "");
    await pause?.();
  }
  return scanner.result();
}
