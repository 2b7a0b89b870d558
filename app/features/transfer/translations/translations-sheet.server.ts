import { own, type Json } from "~/model/base/json";
import { contentFrom } from "~/model/content/codec/decode";
import {
  blankField,
  isPrivateIn,
  type FieldDefinition,
  type GlobalDefinition,
} from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { editFor } from "~/model/content/translations/check-translation.server";
import { otherLanguages } from "~/model/content/translations/localize";
import {
  describeText,
  statusOf,
  textsIn,
  translationOf,
  wordsOf,
  type TranslatableText,
} from "~/model/content/translations/translatable-texts";
import { translationsOf, type TranslationEdit } from "~/model/content/translations/translations";
import { aliasesOf } from "~/model/content/values/rename";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { MediaItem } from "~/model/field-types/media/media-item";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { comparable, fold, isBlank, tidy, type Cell } from "../files/sheet";
import { CellCodec } from "../planning/cell-codec.server";
import { keepWork } from "../planning/content-plan.server";
import { VALUE, type Dataset, type KeptRow } from "../planning/dataset";
import { nameFinder } from "../planning/headings";
import { errorAt } from "../planning/import-report.server";
import { TranslationPlanner } from "./plan-translations.server";

const TEXT = "_text";
const WHERE = "Where";
const LANGUAGE = "Language";
const STATUS = "Status";
const ORIGINAL = "Original";
const TRANSLATION = "Translation";
const HEADINGS = [TEXT, WHERE, LANGUAGE, STATUS, ORIGINAL, TRANSLATION];
const findColumn = nameFinder(HEADINGS.map((id) => ({ id, names: [id] })));
const MAX_TEXTS = 50_000;
const TRANSLATABLE_ALT: FieldDefinition = { ...blankField(), type: "multiline" };

export interface TranslationChoices {
  /** Without it, an export has every language, and an import goes by each row's. */
  locale?: string;
  /** An export has only what is missing or outdated. */
  isOnlyOpen?: boolean;
}

interface Placed {
  global: GlobalDefinition;
  text: TranslatableText;
  where: string;
}

/** A translator sees an image's alt text alone, a line for each image. */
function writeCell(codec: CellCodec, { field }: TranslatableText, value: Json): Cell {
  if (field.type !== "media" || value === null) return codec.write(field, value);
  return codec.write(TRANSLATABLE_ALT, (value as MediaItem[]).map(({ alt }) => alt).join("\n"));
}

function readCell(codec: CellCodec, text: TranslatableText, cell: Cell | undefined, current: Json): Json | Invalid {
  if (text.field.type !== "media") return codec.read(text.field, cell, current);
  const lines =
    comparable(cell) === comparable(writeCell(codec, text, current))
      ? undefined
      : codec.read(TRANSLATABLE_ALT, cell, "");
  if (lines === undefined || lines === "") return current;
  if (typeof lines !== "string") return lines;
  return ((text.original ?? []) as MediaItem[]).map((item, index) => ({
    ...item,
    alt: lines.split("\n")[index] ?? "",
  }));
}

function placedTexts(state: ShopState, globals: GlobalDefinition[]): Placed[] {
  return globals.flatMap((global) => {
    const content = contentFrom(decodeGlobal(state, global));
    return textsIn(global, content).map((text) => ({
      global,
      text,
      where: text.place ? describeText(text, content) : `${global.label} · ${describeText(text, content)}`,
    }));
  });
}

/** A cell of a sheet, and the text that it translates. */
interface SheetText {
  number: number;
  column: string;
  placed: Placed | Invalid;
  language: string;
  cell: Cell | undefined;
  /** As the translator saw it. */
  original?: Cell;
}

function listedTexts(state: ShopState, placed: Placed[], columns: string[], rows: KeptRow[]): SheetText[] {
  const byId = new Map(placed.map((each) => [each.text.id, each]));
  const aliases = aliasesOf(state.schema);
  return rows.map(({ number, cells }) => {
    const at = (column: string): Cell | undefined => cells[columns.indexOf(column)];
    const id = tidy(at(TEXT)).replace(/^[^/]+/, (name) => own(aliases, name) ?? name);
    const unknown = new Invalid(
      `“${id}” is no text here. It may have been deleted. Leave the column ${TEXT} as it was exported.`,
    );
    return {
      number,
      column: TRANSLATION,
      placed: byId.get(id) ?? unknown,
      language: tidy(at(LANGUAGE)),
      cell: at(TRANSLATION),
      original: at(ORIGINAL),
    };
  });
}

/** From a sheet in the form that the originals have: a section's rows by `_key`, or values by `Name`. */
function usualTexts(placed: Placed[], columns: string[], rows: KeptRow[]): SheetText[] {
  const byName = Map.groupBy(
    placed.filter(({ text }) => text.place),
    ({ text }) => text.name,
  );
  const seen = new Map<string, number>();
  return rows.flatMap(({ number, cells }) => {
    const at = (column: string): Cell | undefined => cells[columns.indexOf(column)];
    const sheetText = (column: string, found: Placed | undefined, missing: string): SheetText => ({
      number,
      column,
      placed: found ?? new Invalid(missing),
      language: "",
      cell: at(column),
    });
    if (columns.includes(VALUE)) {
      const name = tidy(at("Name"));
      const index = seen.get(name) ?? 0;
      seen.set(name, index + 1);
      return sheetText(VALUE, byName.get(name)?.[index], `“${name}” has no such value to translate.`);
    }
    const key = tidy(at("_key"));
    const isMeant = ({ text: { row, place } }: Placed): boolean =>
      !place?.table.repeatable || row === key || `#${place.index + 1}` === key;
    return columns
      .filter((column) => byName.has(column))
      .map((column) =>
        sheetText(column, byName.get(column)?.find(isMeant), "No row has this _key. A translation can't add one."),
      );
  });
}

/** A row for each text and language. `usual` is the sheet of the same originals, whose form is read too. */
export function translationsSheet(
  admin: Admin,
  state: ShopState,
  { locale, isOnlyOpen }: TranslationChoices,
  { globals = state.schema.globals, usual }: { globals?: GlobalDefinition[]; usual?: Dataset } = {},
): Dataset {
  const isListed = (columns: (string | undefined)[]): boolean =>
    columns.includes(TEXT) && columns.includes(TRANSLATION);
  return {
    label: `${usual ? `${usual.label} translations` : "Translations"}${locale ? ` (${locale})` : ""}`,
    sheetNames: ["Translations"],
    headerNeeds: `the columns ${TEXT} and ${TRANSLATION}`,
    knownHeadings: HEADINGS,
    maxRows: MAX_TEXTS,
    columnsIn(headings) {
      const columns = headings.map(findColumn);
      return isListed(columns) ? columns : (usual?.columnsIn(headings) ?? []);
    },
    examine: (top) => (isListed(top.columns) || !usual ? { isOwn: true } : usual.examine(top)),
    isOwnExport: (headings) => headings.includes(TEXT),

    async plan(job, report) {
      const { columns } = job.input;
      const rows = await Array.fromAsync(report.rows());
      const shop = await loadShopDetails(admin);
      const placed = placedTexts(state, globals);
      const given = isListed(columns) ? listedTexts(state, placed, columns, rows) : usualTexts(placed, columns, rows);
      const planner = new TranslationPlanner(state, report);
      const languageOf = (named: string): string | Invalid => {
        const language = otherLanguages(shop).find((other) =>
          [other.locale, other.name].map(fold).includes(fold(named || (locale ?? ""))),
        );
        if (!language)
          return new Invalid(
            named
              ? `“${named}” isn't a language that this store translates into.`
              : `Say which language this is, in the column ${LANGUAGE}.`,
          );
        return locale && language.locale !== locale
          ? new Invalid(`This row is in ${language.name}, and the import is for ${locale}.`)
          : language.locale;
      };
      const read = (
        codec: CellCodec,
        { placed: found, language: named, cell, original }: SheetText,
      ): TranslationEdit | Invalid | undefined => {
        const language = languageOf(named);
        if (found instanceof Invalid) return found;
        if (language instanceof Invalid) return language;
        const { global, text } = found;
        const current = planner.current(global, text, language);
        const value = readCell(codec, text, cell, current?.value ?? null);
        // A translation of an original that has changed since the export is outdated from the start.
        const isOfOlder =
          !isBlank(original) && comparable(original) !== comparable(writeCell(codec, text, text.original));
        return value instanceof Invalid ? value : editFor(text, language, current, value, isOfOlder ? "" : undefined);
      };
      const filled = given.filter(({ cell }) => !isBlank(cell));
      const edits = await CellCodec.run(admin, report.spelling, (codec) => filled.map((each) => read(codec, each)));
      const taken = new Map<string, number>();
      for (const [index, { number, column, placed: found }] of filled.entries()) {
        const edit = edits[index];
        if (edit instanceof Invalid) report.refuse(errorAt(number, column, edit));
        if (!edit || edit instanceof Invalid || found instanceof Invalid) continue;
        const id = `${edit.locale} ${found.text.id}`;
        const earlier = taken.get(id);
        taken.set(id, earlier ?? number);
        if (earlier) report.refuse(errorAt(number, column, { message: `Row ${earlier} translates the same text.` }));
        else planner.add(found.global, found.text, edit, number);
        if (edit.to?.of === "")
          report.note(
            "Some originals have changed since this sheet was exported. Their translations will be marked as outdated.",
          );
      }
      await keepWork(job, report, state, await planner.finish());
    },

    async exportRows() {
      const languages = locale
        ? [locale]
        : otherLanguages(await loadShopDetails(admin)).map((language) => language.locale);
      const placed = placedTexts(state, globals).filter(({ text }) => wordsOf(text.field.type, text.original) !== null);
      const rowsIn = (codec: CellCodec, language: string): Cell[][] =>
        placed.flatMap(({ global, text, where }) => {
          const translation = translationOf(translationsOf(state, global.name, language), text);
          const status = statusOf(text, translation);
          // What shoppers don't see isn't sent out to be translated, unless it has been before.
          const isExported = isOnlyOpen
            ? text.isWanted && status !== "translated"
            : translation !== undefined || !isPrivateIn(global, text.field);
          const shown = status === "missing" && !text.isWanted ? "optional" : status;
          return isExported
            ? [
                [
                  text.id,
                  where,
                  language,
                  shown,
                  writeCell(codec, text, text.original),
                  writeCell(codec, text, translation?.value ?? null),
                ],
              ]
            : [];
        });
      return CellCodec.run(admin, {}, (codec) => [[HEADINGS], ...languages.map((language) => rowsIn(codec, language))]);
    },
  };
}
