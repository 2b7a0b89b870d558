import { repairDefinitions, repairDefinitionsShape } from "~/home/repair-definitions.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(repairDefinitionsShape, repairDefinitions);
