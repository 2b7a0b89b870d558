import { fieldsOf, isPrivateIn, type GlobalDefinition } from "~/model/content/definitions/schema";
import type { ShopState } from "~/model/content/shop/shop-state";
import { editFor } from "~/model/content/translations/check-translation.server";
import { otherLanguages } from "~/model/content/translations/localize";
import {
  isTranslatable,
  statusOf,
  translationOf,
  wordsOf,
  type TranslatableText,
} from "~/model/content/translations/translatable-texts";
import { translationsOf, type TranslationEdit } from "~/model/content/translations/translations";
import { Invalid } from "~/model/field-types/contracts/contract";
import { decodeEntities } from "~/model/field-types/shared/entities";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { comparable, isBlank, tidy, type Cell } from "../files/sheet";
import { CellCodec } from "../planning/cell-codec.server";
import { keepWork } from "../planning/content-plan.server";
import type { Dataset } from "../planning/dataset";
import { nameFinder } from "../planning/headings";
import { errorAt } from "../planning/import-report.server";
import { TranslationPlanner } from "./plan-translations.server";
import {
  LANGUAGE,
  listedTexts,
  ORIGINAL,
  placedTexts,
  STATUS,
  TEXT,
  TRANSLATION,
  usualTexts,
  WHERE,
  type SheetText,
} from "./sheet-texts.server";
import { localeReader, readTranslation, withLanguage, writeTranslation } from "./translation-cells.server";
import { shapeNote, wrongColumnNote } from "./translation-notes";

const HEADINGS = [TEXT, WHERE, LANGUAGE, STATUS, ORIGINAL, TRANSLATION];
const findColumn = nameFinder(HEADINGS.map((id) => ({ id, names: id === TEXT ? [id, "Text"] : [id] })));
const MAX_TEXTS = 50_000;

export interface TranslationChoices {
  /** Without it, an export has every language, and an import goes by each row's. */
  locale?: string;
  /** A sheet in the originals' form names a language in each row. */
  isTranslated?: boolean;
  /** An export has only what is missing or outdated. */
  isOnlyOpen?: boolean;
}

/** Whether a cell is a text's original, as the store has it now. */
function isOriginal(codec: CellCodec, text: TranslatableText, cell: Cell | undefined): boolean {
  return decodeEntities(comparable(cell)) === decodeEntities(comparable(writeTranslation(codec, text, text.original)));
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
      return withLanguage(headings, isListed(columns) ? columns : (usual?.columnsIn(headings) ?? []));
    },
    examine: (top) => (isListed(top.columns) || !usual ? { isOwn: true } : usual.examine(top)),
    isOwnExport: (headings) => headings.includes(TEXT),

    async plan(job, report) {
      const { columns } = job.input;
      const rows = await Array.fromAsync(report.rows());
      const placed = placedTexts(state, globals);
      const given = isListed(columns) ? listedTexts(state, placed, columns, rows) : usualTexts(placed, columns, rows);
      const planner = new TranslationPlanner(state, report);
      const languageOf = localeReader((await loadShopDetails(admin)).locales, locale);
      const read = (
        codec: CellCodec,
        { placed: found, language: named, cell, original }: SheetText,
      ): TranslationEdit | Invalid | undefined => {
        const language = languageOf(named);
        if (found instanceof Invalid) return found;
        if (language instanceof Invalid) return language;
        const { global, text } = found;
        const current = planner.current(global, text, language);
        const value = readTranslation(codec, text, cell, current?.value ?? null);
        // A translation of an original that has changed since the export is outdated from the start.
        const isOfOlder = !isBlank(original) && !isOriginal(codec, text, original);
        if (isOfOlder && isOriginal(codec, text, cell) && value !== current?.value)
          return new Invalid(
            `This is the store's original, so the columns ${ORIGINAL} and ${TRANSLATION} seem to be swapped.`,
          );
        return value instanceof Invalid ? value : editFor(text, language, current, value, isOfOlder ? "" : undefined);
      };
      const filled = given.filter(({ cell }) => !isBlank(cell));
      const { edits, overwritten } = await CellCodec.run(admin, report.spelling, (codec) => {
        const planned = new Map(filled.map((each) => [each, read(codec, each)]));
        const isOverwritten = ({ placed: found, original }: SheetText): boolean =>
          !(found instanceof Invalid) && !isBlank(original) && !isOriginal(codec, found.text, original);
        return { edits: planned, overwritten: given.filter((each) => !planned.get(each) && isOverwritten(each)) };
      });
      const misplaced = wrongColumnNote(
        overwritten.map(({ number, original }) => ({ number, original: tidy(original) })),
      );
      if (misplaced) report.note(misplaced);
      for (const field of globals.flatMap(fieldsOf).filter((own) => !isTranslatable(own)))
        if (rows.some(({ cells }) => !isBlank(cells[columns.indexOf(field.name)])))
          report.note(`${field.label} is the same in every language, so its column is left out.`);
      const taken = new Map<string, number>();
      for (const [{ number, column, placed: found }, edit] of edits) {
        if (edit instanceof Invalid) report.refuse(errorAt(number, column, edit));
        if (!edit || edit instanceof Invalid || found instanceof Invalid) continue;
        const id = `${edit.locale} ${found.text.id}`;
        const earlier = taken.get(id);
        taken.set(id, earlier ?? number);
        if (earlier) report.refuse(errorAt(number, column, { message: `Row ${earlier} translates the same text.` }));
        else planner.add(found.global, found.text, edit, number);
        const reshaped = shapeNote(found.where, found.text, edit.to?.value ?? null);
        if (reshaped) report.noteDetail(reshaped);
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
                  writeTranslation(codec, text, text.original),
                  writeTranslation(codec, text, translation?.value ?? null),
                ],
              ]
            : [];
        });
      return CellCodec.run(admin, {}, (codec) => [[HEADINGS], ...languages.map((language) => rowsIn(codec, language))]);
    },
  };
}
