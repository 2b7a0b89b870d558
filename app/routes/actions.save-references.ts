import { saveReferences, saveReferencesShape } from "~/features/references/save-references.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(saveReferencesShape, saveReferences);
