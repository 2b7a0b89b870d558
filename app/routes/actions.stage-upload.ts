import { stageUpload, stageUploadShape } from "~/pickers/pickers.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(stageUploadShape, stageUpload);
