import { saveTranslations, saveTranslationsShape } from "~/features/translations/save-translations.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(saveTranslationsShape, saveTranslations);
