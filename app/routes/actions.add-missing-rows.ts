import { addMissingRows, addMissingRowsShape } from "~/features/rules/row-gaps.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(addMissingRowsShape, addMissingRows);
