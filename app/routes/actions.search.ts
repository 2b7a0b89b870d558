import { runSearch, searchShape } from "~/features/search/search-actions.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(searchShape, runSearch);
