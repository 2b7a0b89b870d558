import { parseJson, type Json } from "./json";

export const SYNTAXES = ["native", "accentuate"] as const;
export type Syntax = (typeof SYNTAXES)[number];

export interface MetafieldName {
  namespace: string;
  key: string;
}

/** One of Shopify's own translations of a metafield. It is a whole value of the metafield's type. */
export interface MetafieldTranslation {
  locale: string;
  value: string;
  /** The original has changed since. */
  isOutdated?: boolean;
}

export interface Metafield extends MetafieldName {
  type: string;
  value: string;
  compareDigest: string;
  /** Where they were read. */
  translations?: MetafieldTranslation[];
}

export interface MetafieldChange extends MetafieldName {
  type: string;
  /** Null deletes the metafield. */
  value: string | null;
  /** What the change is based on: null where the metafield must not exist yet. */
  compareDigest: string | null;
  /** The input that a refusal should be shown beside. */
  errorPath: string;
}

export const MAX_METAFIELDS_PER_WRITE = 25;

const LEGACY_TYPES = ["string", "json_string", "integer"];
const JSON_TYPES = /^(list\..*|json|json_string|rich_text_field|money|rating|link|weight|volume|dimension)$/;

export function syntaxOfType(type: string): Syntax {
  return LEGACY_TYPES.includes(type) ? "accentuate" : "native";
}

export function jsonTypeFor(syntax: Syntax): string {
  return syntax === "native" ? "json" : "json_string";
}

/** Whether Shopify deletes a definition of this type only together with its values. */
export function takesValuesAlong(type: string): boolean {
  return type.endsWith("_reference") || type === "id";
}

export function holdsJson(type: string): boolean {
  return JSON_TYPES.test(type);
}

export function contentOf({ type, value }: Metafield): Json | undefined {
  return holdsJson(type) ? parseJson(value) : value;
}

/** The reverse of `contentOf`. */
export function metafieldText(type: string, content: Json): string {
  return typeof content === "object" || holdsJson(type) ? JSON.stringify(content) : String(content);
}

export function byteLimitOf(type: string): number {
  if (type === "json" || type === "json_string") return 128_000;
  return type === "url" ? 2048 : 65_536;
}

export function byteLength(text: string): number {
  return new TextEncoder().encode(text).length;
}

export function sizeError({ type, value }: Pick<MetafieldChange, "type" | "value">): string | undefined {
  const size = byteLength(value ?? "");
  const limit = byteLimitOf(type);
  if (size <= limit) return undefined;
  const [sizeText, limitText, excess] = [size, limit, size - limit].map((bytes) => bytes.toLocaleString("en"));
  return `This takes ${sizeText} bytes and Shopify allows ${limitText}. Shorten it by at least ${excess}.`;
}

export function fullKey({ namespace, key }: MetafieldName): string {
  return `${namespace}.${key}`;
}

export function splitKey(key: string): MetafieldName {
  const dot = key.lastIndexOf(".");
  return { namespace: key.slice(0, dot), key: key.slice(dot + 1) };
}

/** One owner's metafields by `namespace.key`. */
export type Metafields = ReadonlyMap<string, Metafield>;

export function indexMetafields(metafields: Metafield[]): Metafields {
  return new Map(metafields.map((metafield) => [fullKey(metafield), metafield]));
}

export function deletionOf(metafield: Metafield, errorPath = ""): MetafieldChange {
  return { ...metafield, value: null, errorPath };
}

/** A change that writes JSON and leaves an existing metafield its type. */
export function jsonChange(
  name: MetafieldName,
  content: unknown,
  { stored, syntax, errorPath = "" }: { stored: Metafield | undefined; syntax: Syntax; errorPath?: string },
): MetafieldChange {
  const type = stored?.type ?? jsonTypeFor(syntax);
  return { ...name, type, value: JSON.stringify(content), compareDigest: stored?.compareDigest ?? null, errorPath };
}

/** Twice what any metafield holds. Longer input is refused for its size anyway, so no time is spent on it. */
export const MAX_INPUT_LENGTH = 256_000;
export const FAR_TOO_LONG = "This is far too long to store. Shorten it.";

/** For a field's values together, before they are rendered. Nearer the limit, `sizeError` gives the exact figure. */
export function earlySizeError(leastLength: number): string | undefined {
  if (leastLength <= MAX_INPUT_LENGTH) return undefined;
  const [size, limit] = [leastLength, byteLimitOf("json")].map((bytes) => bytes.toLocaleString("en"));
  return `This takes at least ${size} bytes and Shopify allows ${limit}. Shorten it, or use fewer rows.`;
}

/** Whether Shopify would take it as a metafield's `namespace.key`. */
export function isFullKey(text: string): boolean {
  return /^[\w-]{3,255}\.[\w-]{2,64}$/.test(text);
}
