// A translation of a schedule's text outlasts the schedule, unless it was made in it.
import { contentFrom } from "../codec/decode";
import { schedulesOf, type Schedule } from "./schedules";
import { decodeGlobal, type ShopState } from "../shop/shop-state";
import { cellPath, tablesOf } from "../values/tables";
import {
  describeText,
  hashOfOriginal,
  textsIn,
  translationOf,
  type TranslatableText,
} from "../translations/translatable-texts";
import { translationSets } from "../translations/translations";

const textIdOf = ({ field, row }: { field: string; row: string }): string => cellPath({ name: field }, { key: row });

/** Gives the hash of a schedule's version of a text, if it has one. */
function hashFinder({ edits }: Schedule): (text: TranslatableText) => string | undefined {
  const cells = new Map(
    edits.flatMap((edit) => (edit.kind === "cell" && !edit.locale ? [[textIdOf(edit), edit.to]] : [])),
  );
  return ({ id, field }) => {
    const cell = cells.get(id);
    return cell?.type === field.type ? hashOfOriginal({ field, original: cell.value }) : undefined;
  };
}

/** Gives the live schedule at whose end an original will go, if there is one. */
export function scheduleFinder(state: ShopState): (text: TranslatableText) => Schedule | undefined {
  const ending = schedulesOf(state)
    .filter(({ status, endsAt }) => status === "live" && endsAt !== null)
    .map((schedule) => ({ schedule, hashOf: hashFinder(schedule) }));
  return (text) => ending.find(({ hashOf }) => hashOf(text) === hashOfOriginal(text))?.schedule;
}

/** A sentence for each translation that still says what a schedule said, in the shop as its end leaves it. */
export function leftoverTranslations(state: ShopState, schedule: Schedule): string[] {
  const hashOf = hashFinder(schedule);
  const tables = new Set(schedule.edits.flatMap((edit) => (edit.kind === "cell" ? edit.table : [])));
  // Another schedule takes its own translations back.
  const covered = new Set(
    schedulesOf(state)
      .filter(({ status, name }) => status === "live" && name !== schedule.name)
      .flatMap(({ edits }) =>
        edits.flatMap((edit) => (edit.kind === "cell" ? `${edit.locale ?? ""} ${textIdOf(edit)}` : [])),
      ),
  );
  const sets = Map.groupBy(translationSets(state), ({ global }) => global);
  return state.schema.globals
    .filter((global) => sets.has(global.name) && tablesOf(global).some(({ name }) => tables.has(name)))
    .flatMap((global) => {
      const content = contentFrom(decodeGlobal(state, global));
      return textsIn(global, content).flatMap((text) => {
        const hash = hashOf(text);
        if (hash === undefined || hash === hashOfOriginal(text)) return [];
        return (sets.get(global.name) ?? [])
          .filter(
            ({ texts, locale }) => translationOf(texts, text)?.of === hash && !covered.has(`${locale} ${text.id}`),
          )
          .map(
            ({ locale }) =>
              `${describeText(text, content)} (${locale}) was translated from this schedule's text. That translation stays until you change it.`,
          );
      });
    });
}
