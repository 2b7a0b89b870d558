// What a change of definitions or rows does to translations.
import { isObject, mapValues, own, type Json } from "~/model/base/json";
import { fullKey, type MetafieldChange } from "~/model/base/metafield";
import { contentFrom } from "../codec/decode";
import { findById, idOf } from "../definitions/ids";
import { fieldsOf, namesOf, privateFields, type FieldDefinition, type GlobalDefinition } from "../definitions/schema";
import { effectiveValue } from "../public/public-content";
import { decodeGlobal, storedGlobal, withChanges, type ShopState } from "../shop/shop-state";
import { convertCell } from "../values/convert-cell.server";
import { cellOf, cellPath, rowId, tablesOf } from "../values/tables";
import {
  hashOfOriginal,
  HEADING_ROW,
  isLabelRow,
  isTranslatable,
  LABEL_ROW,
  type Translation,
  type Translations,
} from "./translatable-texts";
import {
  localeShape,
  setChanges,
  translationKeySuffix,
  translationMetafield,
  translationSets,
  type TranslationSet,
} from "./translations";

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
          return new Map(rows.map((row) => [rowId(row), effectiveValue(field, cellOf(row, field))]));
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

/** The writes that take translations along with a new type or a deletion, where the change hasn't seen to that. */
function redefinitionChanges(before: ShopState, after: ShopState, primary?: string): MetafieldChange[] {
  if (before.schema === after.schema) return [];
  const [olds, news] = [columnsOf(before), columnsOf(after)];
  const known = new Set(before.schema.globals.map(({ name }) => name));
  const sets = new Map<string, TranslationSet>();
  for (const set of translationSets(after)) {
    const key = fullKey(translationMetafield(set));
    const global = after.schema.globals.find(({ name }) => name === set.global);
    // What is left of something that went behind the app's back must not pass to a namesake.
    const parts = Object.entries(global && known.has(global.name) ? set.texts : {})
      .filter(([part]) => global && namesOf(global).includes(part))
      .map(([part, rows]) => [part, followRows(rows, olds.get(part), news.get(part))] as const);
    const isWritten = before.metafields.get(key) !== after.metafields.get(key);
    sets.set(key, isWritten ? set : { ...set, texts: Object.fromEntries(parts) });
  }
  for (const [name, old] of olds) {
    const next = news.get(name);
    for (const set of next && unfoldsLanguages(old.field, next.field) ? unfolded(old, next, primary) : []) {
      const key = fullKey(translationMetafield(set));
      const earlier = sets.get(key)?.texts ?? {};
      const texts = { ...earlier, ...mapValues(set.texts, (rows, part) => ({ ...own(earlier, part), ...rows })) };
      sets.set(key, { ...set, texts });
    }
  }
  return [...sets.values()].flatMap((set) => setChanges(after, set));
}

/** A deleted row takes its translations along. Those of rows deleted elsewhere wait, but not for a field to turn public. */
function orphanChanges(before: ShopState, after: ShopState): MetafieldChange[] {
  const rowsIn = (state: ShopState, global: GlobalDefinition): Set<string> =>
    new Set(
      decodeGlobal(state, global).flatMap(({ table, rows }) =>
        table.fields.flatMap((field) => rows.map((row) => cellPath(field, { key: rowId(row) }))),
      ),
    );
  return after.schema.globals.flatMap((global) => {
    const old = findById(before.schema.globals, idOf(global));
    const isPublished = old !== undefined && privateFields(global).length < privateFields(old).length;
    const isWritten = namesOf(global).some((name) => storedGlobal(before, name) !== storedGlobal(after, name));
    const sets =
      old && (isPublished || isWritten)
        ? translationSets(after, ({ key }) => key.endsWith(translationKeySuffix(global.name)))
        : [];
    if (!old || sets.length === 0) return [];
    const [had, has] = [rowsIn(before, old), rowsIn(after, global)];
    if (!isPublished && had.isSubsetOf(has)) return [];
    const stays = (name: string, key: string): boolean =>
      isLabelRow(key) || has.has(cellPath({ name }, { key })) || !(isPublished || had.has(cellPath({ name }, { key })));
    return sets
      .filter((set) => set.global === global.name)
      .flatMap((set) => {
        const texts = mapValues(set.texts, (rows, name) =>
          Object.fromEntries(Object.entries(rows).filter(([key]) => stays(name, key))),
        );
        return setChanges(after, { ...set, texts });
      });
  });
}

/** `after`, with the translations that its definitions and rows have a place for. */
export function followingTranslations(before: ShopState, after: ShopState, primary?: string): ShopState {
  if (before.readOnly) return after;
  const redefined = withChanges(after, redefinitionChanges(before, after, primary));
  return withChanges(redefined, orphanChanges(before, redefined));
}
