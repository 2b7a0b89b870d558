import { changeValues, changeValuesShape } from "~/changes/change-values.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(changeValuesShape, changeValues);
