import { deleteSafely, deleteSafelyShape } from "~/changes/delete-safely.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(deleteSafelyShape, deleteSafely);
