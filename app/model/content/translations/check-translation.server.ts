import { dequal } from "dequal";
import type { Json } from "~/model/base/json";
import { FAR_TOO_LONG, MAX_INPUT_LENGTH } from "~/model/base/metafield";
import { Invalid } from "~/model/field-types/contracts/contract";
import { counterpartOf, type MediaItem } from "~/model/field-types/media/media-item";
import { finishValue } from "~/model/field-types/server-side.server";
import { checkCell } from "../values/cells";
import { hashOfOriginal, wordsOf, type TranslatableText, type Translation } from "./translatable-texts";
import type { TranslationEdit } from "./translations";

/** What is stored for an input: checked and sanitised as an original would be. Null is no translation. */
function checkTranslation(
  text: TranslatableText,
  input: Json,
  of = hashOfOriginal(text),
  storeUrl?: string,
): Translation | Invalid | null {
  const { field, original } = text;
  if (JSON.stringify(input).length > MAX_INPUT_LENGTH) return new Invalid(FAR_TOO_LONG);
  const checked = checkCell(field, input, storeUrl);
  const finished =
    checked === null || checked instanceof Invalid ? checked : finishValue(field, checked, { previous: original });
  if (finished === null || finished instanceof Invalid) return finished;
  const value = field.type === "media" ? altsOnly(original, finished) : finished;
  return wordsOf(field.type, value) === null ? null : { value, type: field.type, of };
}

/** A translation can't bring other images than the original has. */
function altsOnly(original: Json, translated: Json): Json {
  const items = (original ?? []) as MediaItem[];
  return items.map(({ id, url }, index) => ({
    ...(id && { id }),
    ...(url && { url }),
    alt: counterpartOf(items, index, translated as MediaItem[])?.alt ?? "",
  }));
}

/** The edit that an input asks for, if any. One that is stored already stays as it is, and so does its being outdated. */
export function editFor(
  text: TranslatableText,
  locale: string,
  current: Translation | undefined,
  input: Json,
  of?: string,
  storeUrl?: string,
): TranslationEdit | Invalid | undefined {
  if (dequal(input, current?.value ?? null)) return undefined;
  const to = checkTranslation(text, input, of, storeUrl);
  if (to instanceof Invalid) return to;
  return dequal(to?.value, current?.value) ? undefined : { locale, name: text.name, row: text.row, to };
}
