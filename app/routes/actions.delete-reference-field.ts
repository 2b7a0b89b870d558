import { deleteReferenceField, deleteReferenceFieldShape } from "~/references/reference-fields.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(deleteReferenceFieldShape, deleteReferenceField);
