import { adminAction } from "~/platform/http/admin-action.server";
import { undoJob, undoShape } from "~/store/undo.server";

export const action = adminAction(undoShape, undoJob);
