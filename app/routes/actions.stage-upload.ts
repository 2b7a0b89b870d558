import { adminAction } from "~/platform/http/admin-action.server";
import { stageUpload, stageUploadShape } from "~/store/uploads.server";

export const action = adminAction(stageUploadShape, stageUpload);
