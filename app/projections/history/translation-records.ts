import { dequal } from "dequal";
import type { Line } from "~/model/base/differences";
import { own } from "~/model/base/json";
import { contentFrom } from "~/model/content/codec/decode";
import { aliasesOf, type Aliases } from "~/model/content/values/rename";
import { blankField, findOwningGlobal } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { cellPath, summarizeCell } from "~/model/content/values/tables";
import {
  describeText,
  hashOfOriginal,
  textsIn,
  type TranslatableText,
  type Translation,
} from "~/model/content/translations/translatable-texts";
import { translationSetIn, type TranslationEdit } from "~/model/content/translations/translations";
import { summarize, type NewRecord } from "./versions";

export interface RecordedTranslation extends TranslationEdit {
  from: Translation | null;
  /** The hash of the original before the change, which tells a namesake from the field that this was of. */
  original?: string;
  wasPrivate?: boolean;
}

/** A record's `after`. */
export interface TranslationsVersion {
  edits: RecordedTranslation[];
}

type Found = Omit<TranslationEdit, "to"> & { global: string; translation: Translation };

/** Those in metafields that differ, under their later names. */
function translationsIn(state: ShopState, other: ShopState, aliases: Aliases): Map<string, Found> {
  const renamed = (name: string): string => own(aliases, name) ?? name;
  const found = [...state.metafields].flatMap(([key, metafield]) => {
    const set = metafield.value !== other.metafields.get(key)?.value && translationSetIn(metafield);
    return Object.entries(set ? set.texts : {}).flatMap(([name, rows]) =>
      Object.entries(rows).map(([row, translation]): Found => ({
        locale: set ? set.locale : "",
        global: renamed(set ? set.global : ""),
        name: renamed(name),
        row,
        translation,
      })),
    );
  });
  return new Map(found.map((each) => [JSON.stringify([each.global, each.locale, each.name, each.row]), each]));
}

/** One for each global whose translations differ, in whatever languages. */
export function translationRecords(earlier: ShopState, later: ShopState): NewRecord[] {
  const aliases = aliasesOf(later.schema);
  const olds = translationsIn(earlier, later, aliases);
  const news = translationsIn(later, earlier, aliases);
  const changed = [...new Map([...olds, ...news])].filter(
    ([id]) => !dequal(olds.get(id)?.translation, news.get(id)?.translation),
  );
  return [...Map.groupBy(changed, ([, { global }]) => global)].map(([subject, group]): NewRecord => {
    const old = findOwningGlobal(earlier.schema.globals, subject);
    const global = old ?? findOwningGlobal(later.schema.globals, subject);
    const content = global ? contentFrom(decodeGlobal(old ? earlier : later, global)) : {};
    const texts = new Map((global ? textsIn(global, content) : []).map((text) => [text.id, text]));
    const textOf = ({ name, row }: Pick<TranslatableText, "name" | "row">): TranslatableText | undefined =>
      texts.get(cellPath({ name }, { key: row }));
    const edits = group.map(([id, { locale, name, row }]): RecordedTranslation => {
      const text = textOf({ name, row });
      const seen = text && {
        original: hashOfOriginal(text),
        wasPrivate: global?.private === true || text.field.private,
      };
      return {
        locale,
        name,
        row,
        from: olds.get(id)?.translation ?? null,
        to: news.get(id)?.translation ?? null,
        ...seen,
      };
    });
    const linesOf = (side: "from" | "to"): Line[] =>
      edits.map((edit, index) => {
        const text = textOf(edit);
        const { type = "", value = null } = edit[side] ?? {};
        return {
          id: String(index),
          label: `${text ? describeText(text, content) : edit.name} (${edit.locale})`,
          text: summarizeCell({ ...blankField(), type }, value),
        };
      });
    const summary = summarize(`${global?.label ?? subject}: translations changed`, linesOf("from"), linesOf("to"));
    return { kind: "translations", subject, summary, after: { edits } };
  });
}
