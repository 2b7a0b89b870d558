import { listTestableFields, listTestableFieldsShape } from "~/features/rules/testable-fields.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(listTestableFieldsShape, listTestableFields);
