// The TypeScript types of the proxy's answers, for the shop that a definitions file describes.
import { docComment } from "./doc-comment.ts";
import type { DefinitionsFile, FiledDefinition, FiledField, FiledGlobal } from "./format.ts";
import { PROXY_TYPES, SERVED_SCOPES } from "./vocabulary.ts";

const COMMON = `// The answers of the Global Fields app proxy. Written by global-fields types, so don't edit this file.

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
export type Html = { html: string };
export type Money = { amount: string; currency_code: string };
export type Rating = { value: number; scale_min: number; scale_max: number };
export type Measure = { value: number; unit: string; symbol: string };
export type Link = { text: string; url: string };
export type Table = { header: string[]; rows: string[][] };
export type Countries = { only: string[] } | { except: string[] };
export type Resource = { id: string; handle: string | null; title: string; url: string | null };
export type Metaobject = Resource & { type?: string; fields?: { [key: string]: Json } };
export type Media = {
  type: "image" | "file";
  url: string;
  alt: string;
  width: number | null;
  height: number | null;
  srcset: string | null;
  shopifyUrl?: string;
  focalPoint?: { x: number; y: number };
};
export type Row<Values> = { key: string | null; index: number; values: Values };

/** The proxy describes more of how blocks show it than is listed here. */
export type Definition = { label: string; type: string; repeatable: boolean; [property: string]: Json };`;

const quoted = (text: string): string => JSON.stringify(text);

function block(lines: string[]): string {
  if (lines.length === 0) return "Record<string, never>";
  return `{\n${lines.map((line) => `  ${line.replaceAll("\n", "\n  ")}`).join("\n")}\n}`;
}

function property({ name, label }: Pick<FiledField, "name" | "label">, type: string, mark = ""): string {
  return `${docComment(label)}\n${/^[a-z_]\w*$/i.test(name) ? name : quoted(name)}${mark}: ${type};`;
}

/** A selection is any text, since values that were stored before its choices changed are still served. */
function itemType({ type, validations }: FiledField): string {
  return PROXY_TYPES[type] + (validations?.multiple ? "[]" : "");
}

function valueType(field: FiledField, isList = field.repeatable): string {
  return isList ? `Array<${itemType(field)} | null>` : itemType(field);
}

const isPublic = (part: { private?: boolean }): boolean => !part.private;

/** Even a required field is null until it has been filled in. */
function valuesType(fields: FiledField[]): string {
  return block(fields.filter(isPublic).map((field) => property(field, `${valueType(field)} | null`)));
}

function referenceTypes(global: FiledGlobal): string[] {
  const fields = global.type === "section" ? global.fields.filter(isPublic) : [global];
  const ofFields = fields.flatMap((field) => {
    const isList = global.repeatable === true || field.repeatable === true;
    const whole = `{ field: ${quoted(field.name)}; index?: undefined; value: ${valueType(field, isList)} | null }`;
    const item = `{ field: ${quoted(field.name)}; index: number; value: ${itemType(field)} | null }`;
    return isList ? [whole, item] : [whole];
  });
  if (global.type !== "section") return ofFields;
  const [name, rows] = [quoted(global.name), `Sections[${quoted(global.name)}]`];
  return [`{ section: ${name}; rows: ${rows} }`, `({ section: ${name} } & ${rows}[number])`, ...ofFields];
}

function ownType(field: FiledDefinition): string {
  if (field.type !== "section") return valueType(field);
  return field.repeatable ? `Array<Row<${valuesType(field.fields)}>>` : valuesType(field.fields);
}

export function proxyTypes({ globals = [], fields = {}, referenceFields = {} }: DefinitionsFile): string {
  const shown = globals.filter(isPublic);
  const sections = shown.filter((global) => global.type === "section");
  const references = shown.flatMap(referenceTypes).map((type) => `\n  | ${type}`);
  const scopes = SERVED_SCOPES.map((scope) => ({ scope, title: scope.charAt(0).toUpperCase() + scope.slice(1) }));
  const byHandle = (suffix: string): string[] =>
    scopes.map(({ scope, title }) => `${scope}?: { [handle: string]: ${title}${suffix} | null | undefined };`);
  const declare = (name: string, type: string, comment?: string): string =>
    `${comment ? `${docComment(comment)}\n` : ""}export type ${name} =${type.startsWith("\n") ? "" : " "}${type};`;
  const declarations = [
    declare("Fields", valuesType(shown.filter((global) => global.type !== "section"))),
    declare("Sections", block(sections.map((each) => property(each, `Array<Row<${valuesType(each.fields)}>>`)))),
    declare(
      "ConfigAnswer",
      block([
        "version: string;",
        "fields: Fields;",
        "sections: Sections;",
        "definitions?: { [name: string]: Definition };",
        "fieldScopes?: string[];",
      ]),
      "GET /config. With only=, it has just the fields and sections that were asked for.",
    ),
    declare("Reference", references.join("") || "never", "One thing that a product or another resource shows."),
    ...scopes.map(({ scope, title }) =>
      declare(
        `${title}References`,
        block((referenceFields[scope] ?? []).map((field) => property(field, "Reference[]", "?"))),
      ),
    ),
    declare("ReferencesAnswer", block(byHandle("References")), "GET /references"),
    ...scopes.map(({ scope, title }) => {
      const served = (fields[scope] ?? []).filter(
        (field) => isPublic(field) && (field.type !== "section" || field.fields.some(isPublic)),
      );
      return declare(`${title}Values`, block(served.map((field) => property(field, ownType(field), "?"))));
    }),
    declare(
      "ValuesAnswer",
      block([...byHandle("Values"), "definitions?: { [scope: string]: { [key: string]: Definition } };"]),
      "GET /values",
    ),
  ];
  return `${[COMMON, ...declarations].join("\n\n")}\n`;
}
