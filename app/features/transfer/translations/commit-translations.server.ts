import { dequal } from "dequal";
import { InvalidInput } from "~/model/base/errors";
import type { MetafieldChange } from "~/model/base/metafield";
import type { ImportError } from "~/model/base/transfer";
import { contentFrom } from "~/model/content/codec/decode";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { reshapedNames } from "~/model/content/shop/check-against-stored";
import { cellPath } from "~/model/content/values/tables";
import { describeText, textsIn, translationOf } from "~/model/content/translations/translatable-texts";
import { translationChanges, translationsOf } from "~/model/content/translations/translations";
import { Job } from "~/platform/jobs/job.server";
import { ShopifyRefused } from "~/platform/shopify/client/errors";
import { commit } from "~/store/commit.server";
import { exposures } from "~/store/review.server";
import { conflictOver, type TranslationPlan } from "../planning/content-plan.server";
import { errorAt } from "../planning/import-report.server";

function settle(
  state: ShopState,
  { global: planned, edits }: TranslationPlan,
): { changes: MetafieldChange[]; left: string[] } {
  const global = state.schema.globals.find(({ name }) => name === planned.name);
  if (!global || reshapedNames(planned, global).length > 0 || exposures(planned, global).length > 0)
    return { changes: [], left: [`The definition of ${planned.label}`] };
  const content = contentFrom(decodeGlobal(state, global));
  const texts = new Map(textsIn(global, content).map((text) => [text.id, text]));
  const left: string[] = [];
  const due = edits.filter(({ locale, name, row, from, to }) => {
    const text = texts.get(cellPath({ name }, { key: row }));
    const now = text && (translationOf(translationsOf(state, global.name, locale), text) ?? null);
    if (!dequal(now, from) && !dequal(now, to))
      left.push(`${text ? describeText(text, content) : `A row of ${global.label}`} (${locale})`);
    return dequal(now, from);
  });
  return { changes: translationChanges(state, global, due), left };
}

/** Safe to repeat. Gives what it left alone. */
export async function commitPlannedTranslations(job: Job, plans: TranslationPlan[]): Promise<ImportError[]> {
  const errors: ImportError[] = [];
  for (const [index, plan] of plans.entries()) {
    await job.report("Saving translations", index, plans.length);
    let left: string[] = [];
    try {
      await commit(job.admin, (state) => {
        const settled = settle(state, plan);
        left = settled.left;
        return { changes: settled.changes };
      });
    } catch (error) {
      if (!(error instanceof InvalidInput || error instanceof ShopifyRefused)) throw error;
      errors.push(errorAt(null, null, error));
    }
    errors.push(...left.map((what) => conflictOver(what)));
  }
  return errors;
}
