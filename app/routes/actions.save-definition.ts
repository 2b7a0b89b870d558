import { changeDefinition, changeDefinitionShape } from "~/changes/change-definition.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(changeDefinitionShape, changeDefinition);
