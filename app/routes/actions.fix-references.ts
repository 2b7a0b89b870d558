import { fixReferences, fixReferencesShape } from "~/features/health/fix-references.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(fixReferencesShape, fixReferences);
