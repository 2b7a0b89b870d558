import { dequal } from "dequal";
import type { HistoryEntry } from "@prisma/client";
import { own } from "~/model/base/json";
import { contentFrom } from "~/model/content/codec/decode";
import { decodeGlobal } from "~/model/content/shop/shop-state";
import { cellPath } from "~/model/content/values/tables";
import { describeText, hashOfOriginal, textsIn } from "~/model/content/translations/translatable-texts";
import { translationChanges, translationsOf, type TranslationEdit } from "~/model/content/translations/translations";
import { renamesSince, versionsOf } from "~/projections/history/lineage.server";
import type { TranslationsVersion } from "~/projections/history/translation-records";
import { publishing } from "~/store/review.server";
import { isPrivateIn } from "~/model/content/definitions/schema";
import type { UndoStep } from "./undo-step";

/**
 * Two steps, for before and after those for the content. A translation must be back before its field's type is, or it
 * would be converted twice, and can't be until its field exists again.
 */
export async function translationSteps(record: HistoryEntry): Promise<[UndoStep, UndoStep]> {
  const { edits = [] } = versionsOf<TranslationsVersion>(record).after ?? {};
  const renames = await renamesSince(record.shop, record.changeId);
  const renamed = (name: string): string => own(renames, name) ?? name;
  const step: UndoStep = (state) => {
    const global = state.schema.globals.find(({ name }) => name === renamed(record.subject));
    if (!global) return { changes: [], leftAlone: [] };
    const content = contentFrom(decodeGlobal(state, global));
    const texts = new Map(textsIn(global, content).map((text) => [text.id, text]));
    const leftAlone: string[] = [];
    const exposed = new Set<string>();
    const due = edits.flatMap(({ locale, row, from, to, original, wasPrivate, ...edit }): TranslationEdit | [] => {
      const name = renamed(edit.name);
      const text = texts.get(cellPath({ name }, { key: row }));
      const now = own(own(translationsOf(state, global.name, locale), name), row) ?? null;
      if (!text || dequal(now, from)) return [];
      if (!dequal(now, to) || (!to && original !== hashOfOriginal(text))) {
        leftAlone.push(`${describeText(text, content)} (${locale})`);
        return [];
      }
      if (from && wasPrivate && !isPrivateIn(global, text.field)) exposed.add(name);
      return { locale, name, row, to: from };
    });
    const alsoDoes = [...exposed].map((name) => ({
      id: publishing(name),
      note: `${global.label} was private then, and is public now. Anyone will be able to read its old translations.`,
    }));
    return { changes: translationChanges(state, global, due), alsoDoes, leftAlone };
  };
  return [(...given) => ({ ...step(...given), leftAlone: [] }), step];
}
