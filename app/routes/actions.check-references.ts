import { adminAction } from "~/platform/http/admin-action.server";
import { checkReferences, checkReferencesShape } from "~/projections/usage/index-status.server";

export const action = adminAction(checkReferencesShape, checkReferences);
