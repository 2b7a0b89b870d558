// The translations of an owner's own values, as the cells of one row. A list's go by position.
import { languageName } from "~/model/base/language-name";
import type { ImportChange } from "~/model/base/transfer";
import { scheduleFinder } from "~/model/content/layers/hand-edits.server";
import type { ShopState } from "~/model/content/shop/shop-state";
import { editFor } from "~/model/content/translations/check-translation.server";
import {
  translationOf,
  type TranslatableText,
  type Translation,
} from "~/model/content/translations/translatable-texts";
import { textsOf, translationsOf, type TranslationEdit } from "~/model/content/translations/translations";
import { Invalid } from "~/model/field-types/contracts/contract";
import { jsonIn } from "~/model/field-types/shared/cell-forms";
import { cellChange } from "../content/list-changes";
import { isBlank, isClear, tidy, type Cell } from "../files/sheet";
import { CellCodec, cellFromJson } from "../planning/cell-codec.server";
import { readTranslation, writeTranslation } from "../translations/translation-cells.server";
import { scheduledNote } from "../translations/translation-notes";
import type { OwnCell, OwnColumn } from "./own-columns.server";

function textsUnder(
  content: ShopState,
  { field, key }: OwnColumn,
  locale: string,
): [TranslatableText, Translation | undefined][] {
  const stored = translationsOf(content, field.name, locale);
  return textsOf(content, field)
    .filter(({ name, place }) => place && name === key)
    .map((text) => [text, translationOf(stored, text)]);
}

export function writeOwnTranslation(codec: CellCodec, content: ShopState, column: OwnColumn, locale: string): Cell {
  const cells = textsUnder(content, column, locale).map(([text, translation]) =>
    writeTranslation(codec, text, translation?.value ?? null),
  );
  return column.table.repeatable && cells.some((cell) => cell !== "") ? JSON.stringify(cells) : (cells[0] ?? "");
}

export function readOwnTranslation(
  codec: CellCodec,
  content: ShopState,
  { column, cell }: OwnCell,
  locale: string,
): { edits: TranslationEdit[]; changes: Omit<ImportChange, "subject">[] } | Invalid {
  const texts = textsUnder(content, column, locale);
  const list = column.table.repeatable && jsonIn(tidy(cell));
  const items = Array.isArray(list) ? list.map(cellFromJson) : isClear(cell) ? texts.map(() => cell) : [cell];
  const edits: TranslationEdit[] = [];
  const changes: Omit<ImportChange, "subject">[] = [];
  for (const [index, item] of items.entries()) {
    const [text, current] = texts[index] ?? [];
    if (isBlank(item) || (isClear(item) && !current)) continue;
    if (text?.original == null)
      return new Invalid(
        `${column.label} has no original ${index > 0 ? `for item ${index + 1}` : "here"}, so there is nothing to translate.`,
      );
    const value = readTranslation(codec, text, item, current?.value ?? null);
    const edit = value instanceof Invalid ? value : editFor(text, locale, current, value);
    if (edit instanceof Invalid) return edit;
    if (!edit) continue;
    edits.push(edit);
    const schedule = edit.to && scheduleFinder(content)(text);
    changes.push({
      ...cellChange(text.field, current?.value ?? null, edit.to?.value ?? null),
      note: `In ${languageName(locale)}.${schedule ? ` ${scheduledNote(schedule)}` : ""}`,
    });
  }
  return { edits, changes };
}
