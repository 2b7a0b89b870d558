import { followingTranslations, hasFieldsToUnfold } from "~/model/content/translations/follow-translations.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import type { Step } from "~/store/commit.server";

/** Translations follow their content, whichever feature retypes or deletes it. */
export const followTranslations: Step = async (admin, draft) => {
  const { before, after } = draft;
  if (before === after) return draft;
  const primary = hasFieldsToUnfold(before, after) ? (await loadShopDetails(admin)).locales[0]?.locale : undefined;
  return { ...draft, after: await withRendering(admin.shop, () => followingTranslations(before, after, primary)) };
};
