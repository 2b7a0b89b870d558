import { keepTranslations, keepTranslationsShape } from "~/features/schedules/schedule-actions.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(keepTranslationsShape, keepTranslations);
