import { changeDefinition, changeDefinitionShape } from "~/features/content/changes/change-definition.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(changeDefinitionShape, changeDefinition);
