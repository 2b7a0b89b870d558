import { assign, assignShape } from "~/assign/assign.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(assignShape, assign);
