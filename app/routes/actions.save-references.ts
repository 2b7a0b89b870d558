import { saveReferences, saveReferencesShape } from "~/references/save-references.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(saveReferencesShape, saveReferences);
