import { repairDefinitions, repairDefinitionsShape } from "~/features/home/repair-definitions.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(repairDefinitionsShape, repairDefinitions);
