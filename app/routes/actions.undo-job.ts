import { undoJob, undoShape } from "~/jobs/undo.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(undoShape, undoJob);
