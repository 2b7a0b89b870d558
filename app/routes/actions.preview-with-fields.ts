import { newFieldsShape, previewWithFields } from "~/features/transfer/preview-again.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(newFieldsShape, previewWithFields);
