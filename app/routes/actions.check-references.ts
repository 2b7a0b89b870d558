import { checkReferences, checkReferencesShape } from "~/usage/index-status.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(checkReferencesShape, checkReferences);
