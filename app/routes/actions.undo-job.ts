import { undoJob, undoShape } from "~/assign/undo.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(undoShape, undoJob);
