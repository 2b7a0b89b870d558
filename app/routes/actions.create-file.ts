import { createFile, createFileShape } from "~/pickers/pickers.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(createFileShape, createFile);
