import { fixReferences, fixReferencesShape } from "~/changes/fix-references.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(fixReferencesShape, fixReferences);
