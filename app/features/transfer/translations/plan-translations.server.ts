import { languageName } from "~/model/base/language-name";
import { InvalidInput } from "~/model/base/errors";
import type { MetafieldChange } from "~/model/base/metafield";
import { contentFrom } from "~/model/content/codec/decode";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { scheduleFinder } from "~/model/content/layers/hand-edits.server";
import { decodeGlobal, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import {
  describeText,
  translationOf,
  type TranslatableText,
  type Translation,
} from "~/model/content/translations/translatable-texts";
import { translationChanges, translationsOf, type TranslationEdit } from "~/model/content/translations/translations";
import { cellChange } from "../content/list-changes";
import { errorAt, type ImportReport } from "../planning/import-report.server";
import { scheduledNote } from "./translation-notes";

type PlannedTranslation = TranslationEdit & { from: Translation | null };

/** Collects an import's translations, reports them, and gives the shop with them. */
export class TranslationPlanner {
  readonly #state: ShopState;
  readonly #isOfShown: boolean;
  readonly #report: ImportReport;
  readonly #edits = new Map<
    GlobalDefinition,
    (PlannedTranslation & { text: TranslatableText; number: number | null })[]
  >();

  /** `state` is the shop as it will be when they are saved. */
  constructor(state: ShopState, report: ImportReport, { isOfShown = true } = {}) {
    this.#isOfShown = isOfShown;
    this.#state = state;
    this.#report = report;
  }

  current(global: GlobalDefinition, text: TranslatableText, locale: string): Translation | undefined {
    return translationOf(translationsOf(this.#state, global.name, locale), text);
  }

  add(global: GlobalDefinition, text: TranslatableText, edit: TranslationEdit, number: number | null): void {
    const edits = this.#edits.get(global) ?? [];
    this.#edits.set(global, edits);
    edits.push({ ...edit, from: this.current(global, text, edit.locale) ?? null, text, number });
  }

  async finish(): Promise<ShopState> {
    const changes: MetafieldChange[] = [];
    const scheduleOf = this.#isOfShown ? scheduleFinder(this.#state) : () => undefined;
    for (const [global, all] of this.#edits) {
      const content = contentFrom(decodeGlobal(this.#state, global));
      for (const [locale, edits] of Map.groupBy(all, (edit) => edit.locale)) {
        const fault = faultIn(() => changes.push(...translationChanges(this.#state, global, edits)));
        for (const { text, number, from, to } of edits) {
          if (fault) this.#report.refuse(errorAt(number, null, { message: fault }));
          else {
            const change = cellChange(text.field, from?.value ?? null, to?.value ?? null);
            const schedule = to && scheduleOf(text);
            await this.#report.add({
              isNew: from === null,
              changes: [
                {
                  ...change,
                  ...(schedule && {
                    note: scheduledNote(schedule),
                  }),
                  ...(to?.of === "" && { note: "Its original has changed, so it is outdated." }),
                  subject: `${describeText(text, content)} (${languageName(locale)})`,
                },
              ],
            });
          }
        }
      }
    }
    return withChanges(this.#state, changes);
  }
}

function faultIn(work: () => unknown): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof InvalidInput) return error.message;
    throw error;
  }
}
