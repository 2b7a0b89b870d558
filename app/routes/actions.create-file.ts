import { adminAction } from "~/platform/http/admin-action.server";
import { createFile, createFileShape } from "~/store/uploads.server";

export const action = adminAction(createFileShape, createFile);
