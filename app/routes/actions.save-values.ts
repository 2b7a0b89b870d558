import { changeValues, changeValuesShape } from "~/features/content/changes/change-values.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(changeValuesShape, changeValues);
