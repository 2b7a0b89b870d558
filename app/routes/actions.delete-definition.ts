import { deleteSafely, deleteSafelyShape } from "~/features/content/changes/delete-safely.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(deleteSafelyShape, deleteSafely);
