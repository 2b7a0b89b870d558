import { deleteDefinition, deleteDefinitionShape } from "~/globals/delete-definition.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(deleteDefinitionShape, deleteDefinition);
