import { InvalidInput } from "~/model/base/errors";
import { contentFrom } from "~/model/content/codec/decode";
import { scheduleFinder } from "~/model/content/schedules/scheduled-texts";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import {
  describeText,
  translationOf,
  type TranslatableText,
  type Translation,
} from "~/model/content/translations/translatable-texts";
import { translationChanges, translationsOf, type TranslationEdit } from "~/model/content/translations/translations";
import { cellChange } from "../content/list-changes";
import type { PlannedTranslation, TranslationPlan } from "../planning/content-plan.server";
import { errorAt, type ImportReport } from "../planning/import-report.server";

/** Collects an import's translations, reports them, and gives the plan for them. */
export class TranslationPlanner {
  readonly #state: ShopState;
  readonly #report: ImportReport;
  readonly #edits = new Map<
    GlobalDefinition,
    (PlannedTranslation & { text: TranslatableText; number: number | null })[]
  >();

  /** `state` is the shop as it will be when they are saved. */
  constructor(state: ShopState, report: ImportReport) {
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

  async finish(): Promise<TranslationPlan[]> {
    const plans: TranslationPlan[] = [];
    const scheduleOf = scheduleFinder(this.#state);
    for (const [global, all] of this.#edits) {
      const content = contentFrom(decodeGlobal(this.#state, global));
      for (const [locale, edits] of Map.groupBy(all, (edit) => edit.locale)) {
        const fault = faultIn(() => translationChanges(this.#state, global, edits));
        for (const { text, number, from, to } of edits) {
          if (fault) this.#report.refuse(errorAt(number, null, { message: fault }));
          else {
            const change = cellChange(text.field, from?.value ?? null, to?.value ?? null);
            const schedule = to && scheduleOf(text);
            await this.#report.add({
              changes: [
                {
                  ...change,
                  ...(schedule && {
                    note: `Its original is from the schedule “${schedule.label}”. This translation stays after that ends.`,
                  }),
                  ...(to?.of === "" && { note: "Its original has changed, so it is outdated." }),
                  subject: `${describeText(text, content)} (${locale})`,
                },
              ],
            });
          }
        }
        if (!fault) plans.push({ global, edits: edits.map(({ text, number, ...edit }) => edit) });
      }
    }
    return plans;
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
