import { saveValues, saveValuesShape } from "~/globals/values.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(saveValuesShape, saveValues);
