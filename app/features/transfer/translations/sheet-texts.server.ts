import { own } from "~/model/base/json";
import { contentFrom } from "~/model/content/codec/decode";
import { fieldsOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { describeText, textsIn, type TranslatableText } from "~/model/content/translations/translatable-texts";
import { aliasesOf } from "~/model/content/values/rename";
import { Invalid } from "~/model/field-types/contracts/contract";
import { KEY } from "../content/find-rows";
import { LABEL, NAME } from "../content/globals-sheet.server";
import { fieldFinder } from "../content/read-tables.server";
import { fold, tidy, type Cell } from "../files/sheet";
import { VALUE, type KeptRow } from "../planning/dataset";

export const TEXT = "_text";
export const WHERE = "Where";
export const LANGUAGE = "Language";
export const STATUS = "Status";
export const ORIGINAL = "Original";
export const TRANSLATION = "Translation";
/** A translator's own words for a text that isn't ready. The app's statuses say nothing of that. */
const HELD_BACK =
  /^(draft|deleted?|removed?|rejected|skip(ped)?|ignored?|hidden|inactive|archived|unpublished|do not\b.*)$/;

export interface Placed {
  global: GlobalDefinition;
  text: TranslatableText;
  where: string;
}

export function placedTexts(state: ShopState, globals: GlobalDefinition[]): Placed[] {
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
export interface SheetText {
  number: number;
  column: string;
  placed: Placed | Invalid;
  language: string;
  cell: Cell | undefined;
  /** As the translator saw it. */
  original?: Cell;
}

export function listedTexts(state: ShopState, placed: Placed[], columns: string[], rows: KeptRow[]): SheetText[] {
  const byId = new Map(placed.map((each) => [each.text.id, each]));
  const aliases = aliasesOf(state.schema);
  return rows.map(({ number, cells }) => {
    const at = (column: string): Cell | undefined => cells[columns.indexOf(column)];
    const id = tidy(at(TEXT)).replace(/^[^/]+/, (name) => own(aliases, name) ?? name);
    const unknown = new Invalid(
      `“${id}” is no text here. It may have been deleted. Leave the column ${TEXT} as it was exported.`,
    );
    const heldBack = HELD_BACK.test(fold(at(STATUS) ?? ""))
      ? new Invalid(
          `This row's ${STATUS} is “${tidy(at(STATUS))}”, but an imported translation shows at once. Clear the status to import it, or write [clear] to remove a translation.`,
        )
      : undefined;
    return {
      number,
      column: TRANSLATION,
      placed: heldBack ?? byId.get(id) ?? unknown,
      language: tidy(at(LANGUAGE)),
      cell: at(TRANSLATION),
      original: at(ORIGINAL),
    };
  });
}

/** From a sheet in the form that the originals have: a section's rows by `_key`, or values by `Name`. */
export function usualTexts(placed: Placed[], columns: string[], rows: KeptRow[]): SheetText[] {
  const byName = Map.groupBy(
    placed.filter(({ text }) => text.place),
    ({ text }) => text.name,
  );
  const findField = fieldFinder([...new Set(placed.map(({ global }) => global))].flatMap(fieldsOf));
  const seen = new Map<string, number>();
  return rows.flatMap(({ number, cells }) => {
    const at = (column: string): Cell | undefined => cells[columns.indexOf(column)];
    const language = tidy(at(LANGUAGE));
    const sheetText = (column: string, found: Placed | undefined, missing: string): SheetText => ({
      number,
      column,
      placed: found ?? new Invalid(missing),
      language,
      cell: at(column),
    });
    if (columns.includes(VALUE)) {
      const typed = tidy(at(NAME)) || tidy(at(LABEL));
      const name = findField(typed) ?? "";
      const list = `${name} ${fold(language)}`;
      const index = seen.get(list) ?? 0;
      seen.set(list, index + 1);
      return sheetText(VALUE, byName.get(name)?.[index], `“${typed}” has no such value to translate.`);
    }
    const key = tidy(at(KEY));
    const isMeant = ({ text: { row, place } }: Placed): boolean =>
      !place?.table.repeatable || row === key || `#${place.index + 1}` === key;
    return columns
      .filter((column) => byName.has(column))
      .map((column) =>
        sheetText(
          column,
          byName.get(column)?.find(isMeant),
          key
            ? "No row has this _key. A translation can't add one."
            : "Give the _key of the row that this translates, from an export.",
        ),
      );
  });
}
