import { deleteReferenceField, deleteReferenceFieldShape } from "~/features/references/reference-fields.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(deleteReferenceFieldShape, deleteReferenceField);
