// What a change of definitions does to translations. Rows need nothing: translations go by their keys.
import { isObject, mapValues, own, type Json } from "~/model/base/json";
import { fullKey, type MetafieldChange } from "~/model/base/metafield";
import { convertCell } from "../values/convert-cell.server";
import { contentFrom } from "../codec/decode";
import { effectiveValue } from "../public/public-content";
import { aliasesOf } from "../values/rename";
import { fieldsOf, namesOf, type FieldDefinition, type GlobalDefinition } from "../definitions/schema";
import { decodeGlobal, type ShopState } from "../shop/shop-state";
import { cellOf, lastingKey, tablesOf } from "../values/tables";
import {
  hashOfOriginal,
  HEADING_ROW,
  isTranslatable,
  LABEL_ROW,
  type Translation,
  type Translations,
} from "./translatable-texts";
import { localeShape, setChanges, translationMetafield, translationSets, type TranslationSet } from "./translations";

interface Column {
  field: FieldDefinition;
  global: GlobalDefinition;
  isList: boolean;
  /** By lasting key. */
  originals: () => Map<string, Json>;
}

function columnsOf(state: ShopState): Map<string, Column> {
  const columns = state.schema.globals.flatMap((global) =>
    tablesOf(global).flatMap((table) =>
      table.fields.map((field) => {
        let known: Map<string, Json> | undefined;
        const read = (): Map<string, Json> => {
          const rows = own(contentFrom(decodeGlobal(state, global)), table.name) ?? [];
          return new Map(rows.map((row) => [lastingKey(row), effectiveValue(field, cellOf(row, field))]));
        };
        return [field.name, { field, global, isList: table.repeatable, originals: () => (known ??= read()) }] as const;
      }),
    ),
  );
  return new Map(columns);
}

/** A value that becomes a list is its first item, and the reverse. */
function rowAfter(row: string, old: Column, next: Column): string | undefined {
  if (old.isList === next.isList) return row;
  return [...old.originals().keys()][0] === row ? [...next.originals().keys()][0] : undefined;
}

function converted(
  value: Json,
  from: FieldDefinition,
  next: Column,
  row: string,
  isCurrent: boolean,
): [string, Translation][] {
  const { field } = next;
  const result = isTranslatable(field) ? convertCell(from, field, value).value : null;
  const of = isCurrent ? { of: hashOfOriginal({ field, original: next.originals().get(row) ?? null }) } : {};
  return result === null ? [] : [[row, { value: result, type: field.type, ...of }]];
}

function followRows(
  rows: Translations[string],
  old: Column | undefined,
  next: Column | undefined,
): Translations[string] {
  const followed = Object.entries(rows).flatMap(([row, translation]): [string, Translation][] => {
    if (row === HEADING_ROW || (next && row === LABEL_ROW)) return [[row, translation]];
    if (!old || !next) return [];
    // An undo has put it back already.
    if (old.isList !== next.isList && next.originals().has(row)) return [[row, translation]];
    const key = rowAfter(row, old, next);
    if (key === undefined) return [];
    if (translation.type === next.field.type) return [[key, translation]];
    const isCurrent =
      translation.of === hashOfOriginal({ field: old.field, original: old.originals().get(row) ?? null });
    return converted(translation.value, { ...old.field, type: translation.type }, next, key, isCurrent);
  });
  return Object.fromEntries(followed);
}

/** The languages of a multi-language field that has become another kind of text. */
function unfolded(old: Column, next: Column, primary: string | undefined): TranslationSet[] {
  return [...old.originals()].flatMap(([row, texts]) => {
    const key = rowAfter(row, old, next);
    return Object.entries(key !== undefined && isObject(texts) ? texts : {})
      .filter(([locale]) => locale !== primary && localeShape.safeParse(locale).success)
      .map(([locale, text]) => ({
        locale,
        global: next.global.name,
        texts: {
          [next.field.name]: Object.fromEntries(
            converted(text, { ...old.field, type: "multiline" }, next, key ?? "", true),
          ),
        },
      }));
  });
}

export function unfoldsLanguages(from: FieldDefinition, to: FieldDefinition): boolean {
  return from.type === "multi_language" && ["text", "multiline", "markdown", "html", "rich_text"].includes(to.type);
}

export function hasFieldsToUnfold({ schema: before }: ShopState, { schema: after }: ShopState): boolean {
  const old = before === after ? [] : before.globals.flatMap(fieldsOf).filter(({ type }) => type === "multi_language");
  return old.some((from) =>
    after.globals.flatMap(fieldsOf).some((to) => to.name === from.name && unfoldsLanguages(from, to)),
  );
}

/** The writes that take translations along with a rename, a new type or a deletion. */
export function followingTranslations(before: ShopState, after: ShopState, primary?: string): MetafieldChange[] {
  if (before.schema === after.schema || before.readOnly) return [];
  const olds = columnsOf(before);
  const news = columnsOf(after);
  const aliases = aliasesOf(after.schema);
  const known = new Set(before.schema.globals.flatMap(namesOf));
  const renamed = (name: string): string => own(aliases, name) ?? name;
  const oldColumn = (name: string): Column | undefined => olds.get(name) ?? olds.get(renamed(name));

  const stored = translationSets(before);
  const followed = stored.flatMap(({ locale, global: name, texts }): TranslationSet | [] => {
    const global = after.schema.globals.find((candidate) => candidate.name === renamed(name));
    // What is left of something that went behind the app's back must not pass to a namesake.
    if (!global || !(known.has(name) || known.has(global.name))) return [];
    const kept = Object.entries(texts)
      .filter(([part]) => namesOf(global).includes(renamed(part)))
      .map(([part, rows]) => [renamed(part), followRows(rows, oldColumn(part), news.get(renamed(part)))] as const);
    return { locale, global: global.name, texts: Object.fromEntries(kept) };
  });
  const gained = [...olds].flatMap(([name, old]) => {
    const next = news.get(name);
    return next && unfoldsLanguages(old.field, next.field) ? unfolded(old, next, primary) : [];
  });

  const sets = new Map<string, TranslationSet>(
    stored.map((set) => [fullKey(translationMetafield(set)), { ...set, texts: {} }]),
  );
  for (const set of [...followed, ...gained]) {
    const key = fullKey(translationMetafield(set));
    const earlier = sets.get(key)?.texts ?? {};
    sets.set(key, {
      ...set,
      texts: { ...earlier, ...mapValues(set.texts, (rows, name) => ({ ...own(earlier, name), ...rows })) },
    });
  }
  return [...sets.values()].flatMap((set) => setChanges(before, set));
}
