import { saveDefinition, saveDefinitionShape } from "~/globals/save-definition.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(saveDefinitionShape, saveDefinition);
