import { rename, renameShape } from "~/changes/rename.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(renameShape, rename);
