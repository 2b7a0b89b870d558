import { dismissFields, dismissFieldsShape } from "~/features/adoption/move-notes.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(dismissFieldsShape, dismissFields);
