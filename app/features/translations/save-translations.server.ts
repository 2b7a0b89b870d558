import { dequal } from "dequal";
import { z } from "zod";
import { requireRenamedGlobal } from "~/features/content/values.server";
import { Conflict, InvalidInput, requireNoErrors, type FieldErrors, type Versioned } from "~/model/base/errors";
import { own } from "~/model/base/json";
import type { ShopDetails } from "~/model/base/resource";
import { versionOf } from "~/model/base/version.server";
import { contentFrom } from "~/model/content/codec/decode";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { editFor } from "~/model/content/translations/check-translation.server";
import { requireLanguage } from "~/model/content/translations/localize";
import {
  textsIn,
  translationOf,
  type TranslatableText,
  type Translation,
} from "~/model/content/translations/translatable-texts";
import {
  translationChanges,
  translationShape,
  translationsOf,
  type TranslationEdit,
} from "~/model/content/translations/translations";
import type { Content } from "~/model/content/values/tables";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { commit } from "~/store/commit.server";

/** By the id of its text. */
export type TranslationDraft = Record<string, Translation>;

/** One language of one global, with the originals that it stands beside. */
export interface Translated extends Versioned<TranslationDraft> {
  global: GlobalDefinition;
  content: Content;
  storeUrl?: string;
}

/** Its version also covers which rows there are, since a list's translations may be given by position. */
export function translatedIn(state: ShopState, global: GlobalDefinition, locale: string): Translated {
  const tables = decodeGlobal(state, global);
  const content = contentFrom(tables);
  const texts = textsIn(global, content);
  const stored = translationsOf(state, global.name, locale);
  const value = Object.fromEntries(
    texts.flatMap((text) => {
      const translation = translationOf(stored, text);
      return translation ? [[text.id, translation]] : [];
    }),
  );
  const basis = [texts.map(({ id, field }) => [id, field.type]), tables.map(({ privateNames }) => privateNames)];
  return { value, version: versionOf([value, basis]), global, content, storeUrl: state.storeUrl };
}

export function requireOtherLanguage(shop: ShopDetails, asked: string): ShopDetails["locales"][number] {
  const language = requireLanguage(shop, asked);
  if (!language) throw new InvalidInput({ locale: "That is the store's own language, which the originals are in." });
  return language;
}

/** The edits for what `inputFor` gives. Where it gives nothing, a text is left alone. */
export function translationEdits(
  { global, content, value, storeUrl }: Translated,
  locale: string,
  inputFor: (text: TranslatableText) => Pick<Translation, "value" | "of"> | undefined,
): TranslationEdit[] {
  const errors: FieldErrors = {};
  const edits = textsIn(global, content).flatMap((text): TranslationEdit | [] => {
    const input = inputFor(text);
    const current = own(value, text.id);
    const edit = input && editFor(text, locale, current, input.value, input.of, storeUrl);
    if (edit instanceof Invalid) errors[text.id] = edit.message;
    else if (edit) return edit;
    // The same words, which someone has found still right.
    else if (current && input?.of && input.of !== current.of)
      return { locale, name: text.name, row: text.row, to: { ...current, of: input.of } };
    return [];
  });
  requireNoErrors(errors);
  return edits;
}

export const saveTranslationsShape = z.object({
  name: z.string(),
  locale: z.string(),
  version: z.string(),
  value: z.record(z.string(), translationShape),
});
type Input = z.infer<typeof saveTranslationsShape>;

/** The edits of an editor's draft. A repeat of a save that has landed has none, and is no conflict. */
export async function draftEdits(
  admin: Admin,
  current: Translated,
  { locale, version, value }: Omit<Input, "name">,
): Promise<TranslationEdit[]> {
  const isOutdated = current.version !== version;
  if (isOutdated && dequal(value, current.value)) return [];
  if (isOutdated) throw new Conflict(current);
  return withRendering(admin.shop, () =>
    translationEdits(current, locale, ({ id }) => own(value, id) ?? { value: null }),
  );
}

/** `decide` sees the language as it is now, and may run more than once. */
export async function commitTranslations(
  admin: Admin,
  { name, locale }: Pick<Input, "name" | "locale">,
  decide: (current: Translated) => Promise<TranslationEdit[]>,
): Promise<Translated> {
  const { state: saved } = await commit(admin, async (state) => {
    const global = requireRenamedGlobal(state, name);
    return { changes: translationChanges(state, global, await decide(translatedIn(state, global, locale))) };
  });
  return translatedIn(saved, requireRenamedGlobal(saved, name), locale);
}

export async function saveTranslations(admin: Admin, input: Input): Promise<Translated> {
  const { locale } = requireOtherLanguage(await loadShopDetails(admin), input.locale);
  return commitTranslations(admin, { ...input, locale }, (current) => draftEdits(admin, current, { ...input, locale }));
}
