import { stageUpload, stageUploadShape } from "~/features/pickers/pickers.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(stageUploadShape, stageUpload);
