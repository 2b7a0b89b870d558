// What one stored value says about its field's type.
import { LRUCache } from "lru-cache";
import { isObject, mapValues, type Json } from "~/model/base/json";
import { DATE_FORMATS, formatDate, unformatDate } from "~/model/field-types/date/formats";
import { parseDate } from "~/model/field-types/date/type";
import { isImage, parseItem } from "~/model/field-types/media/media-item";
import { mentionsHostedFile } from "./hosted-files";

/** `prose` can't be a list of short words. `several` are files or handles, and a `document` is a file that isn't an image. */
export type Trait = "html" | "embed" | "lines" | "bar" | "prose" | "several" | "document";

export interface Signs {
  /** The types that it looks like. A date's has a space and its format behind it. */
  types: string[];
  traits: Trait[];
}

/** By handle, the kinds of resource that have it. */
export type Handles = ReadonlyMap<string, string[]>;

const MAX_WORD_LENGTH = 60;
const IMAGE_ADDRESS = /\.(avif|gif|jpe?g|png|svg|webp)(\?|$)/i;
const TEXT_SIGNS: [RegExp, string[]][] = [
  [/^(true|false)$/, ["boolean"]],
  [/^(0|-?[1-9]\d{0,12})$/, ["integer", "decimal"]],
  [/^-?(0|[1-9]\d{0,12})\.\d{1,9}$/, ["decimal"]],
  [/^#[\da-f]{6}$/i, ["color"]],
];

const dateSigns = new LRUCache<string, string[]>({
  max: 5000,
  memoMethod: (text) =>
    DATE_FORMATS.filter((format) => {
      const day = parseDate(unformatDate(text, format) ?? "");
      return typeof day === "string" && formatDate(day, format) === text;
    }).map((format) => `date ${format}`),
});

function traitsAmong(traits: Partial<Record<Trait, boolean>>): Trait[] {
  return (Object.keys(traits) as Trait[]).filter((trait) => traits[trait]);
}

function fileSigns(parts: Json[], types: string[]): Signs | undefined {
  const items = parts.map(parseItem);
  if (!items.every((item) => item !== undefined)) return undefined;
  return { types, traits: traitsAmong({ several: items.length > 1, document: !items.every(isImage) }) };
}

/** A list may name something that has been deleted since. An article's handle has its blog's in front. */
function kindsOf(parts: string[], handles: Handles): string[] {
  const kinds = parts.flatMap((part) => handles.get(part.slice(part.indexOf("/") + 1)) ?? []);
  if (kinds.length === 0 || parts.some((part) => /[\s:]/.test(part))) return [];
  return [...new Set(kinds)].filter((kind) => kinds.filter((other) => other === kind).length * 2 >= parts.length);
}

function textSigns(text: string, handles: Handles): Signs {
  const plain = TEXT_SIGNS.find(([pattern]) => pattern.test(text))?.[1];
  if (plain) return { types: plain, traits: [] };
  const parts = text.split("|");
  const isFile = (part: string): boolean => IMAGE_ADDRESS.test(part) || mentionsHostedFile(part);
  const address = parts.length === 1 && /^https?:\/\/\S+$/.test(text) ? ["url"] : [];
  const files = /^(https?:)?\/\//.test(text) && parts.every(isFile) && fileSigns(parts, ["media", ...address]);
  if (files) return files;
  const dates = text.length <= 20 && /^\w+\W.*\d\d$/.test(text) ? dateSigns.memo(text) : [];
  const html = /<\/\w+>|<(br|hr|img)\b[^<>]*>/i.test(text);
  const lines = /[\r\n]/.test(text);
  const isWord = (part: string): boolean => part.length <= MAX_WORD_LENGTH && part === part.trim();
  return {
    types: [...address, ...dates, ...kindsOf(parts, handles)],
    traits: traitsAmong({
      html,
      embed: html && /<(script|style|iframe|form)\b/i.test(text),
      lines,
      bar: parts.length > 1,
      prose: html || lines || !parts.every(isWord),
    }),
  };
}

export function isFileList(cell: Json): boolean {
  return Array.isArray(cell) && cell.length > 0 && cell.every((item) => isObject(item) && "src" in item);
}

/** For a cell that isn't empty. */
export function signsOf(cell: Json, handles: Handles): Signs {
  if (cell === null || typeof cell !== "object") return textSigns(String(cell), handles);
  const isFiles = isFileList(cell) || (isObject(cell) && "url" in cell && "width" in cell);
  const files = isFiles && fileSigns([cell].flat(), ["media"]);
  if (files) return files;
  if (!isObject(cell)) return { types: ["json"], traits: [] };
  const isLanguage = ([key, text]: [string, Json]): boolean =>
    /^[a-z]{2}(-\w+)?$/.test(key) && key !== "id" && (text === null || typeof text === "string");
  const types = {
    markdown: typeof cell.markdown === "string",
    rich_text: cell.type === "root",
    multi_language: Object.entries(cell).every(isLanguage),
    "row key": ["string", "number"].includes(typeof cell.key) && typeof cell.index === "number",
    json: true,
  };
  return { types: Object.entries(types).flatMap(([type, fits]) => (fits ? type : [])), traits: [] };
}

const MAX_SAMPLE_LENGTH = 400;
const MAX_SAMPLE_PARTS = 20;

/** A value that is short enough to keep as an example, and of the same form. */
export function shrunk(value: Json, depth = 0): Json {
  if (typeof value === "string") {
    if (value.length <= MAX_SAMPLE_LENGTH) return value;
    const start = value.slice(0, MAX_SAMPLE_LENGTH);
    return start.slice(0, Math.max(start.lastIndexOf("|"), 0) || undefined).toWellFormed();
  }
  if (typeof value !== "object" || value === null) return value;
  const room = Math.max(MAX_SAMPLE_PARTS - depth * 4, 0);
  if (Array.isArray(value)) return value.slice(0, Math.min(room, 2)).map((item) => shrunk(item, depth + 1));
  return mapValues(Object.fromEntries(Object.entries(value).slice(0, room + 4 * Number(room > 0))), (item) =>
    shrunk(item, depth + 1),
  );
}
