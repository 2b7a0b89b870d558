import { rename, renameShape } from "~/features/content/changes/rename.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(renameShape, rename);
