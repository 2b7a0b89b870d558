import { suggestValues, suggestValuesShape } from "~/features/references/suggestions.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(suggestValuesShape, suggestValues);
