import { runReplace, runReplaceShape } from "~/features/search/search-actions.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(runReplaceShape, runReplace);
