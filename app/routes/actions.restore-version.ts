import { restoreVersion, restoreVersionShape } from "~/history/restore.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(restoreVersionShape, restoreVersion);
