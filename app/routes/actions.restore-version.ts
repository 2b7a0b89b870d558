import { restoreVersion, restoreVersionShape } from "~/features/activity/restore.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(restoreVersionShape, restoreVersion);
