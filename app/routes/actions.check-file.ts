import { checkFile, checkFileShape } from "~/pickers/pickers.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(checkFileShape, checkFile);
