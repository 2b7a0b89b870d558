import { undoChange, undoShape } from "~/features/activity/undo.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(undoShape, undoChange);
