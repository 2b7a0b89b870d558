import { assign, assignShape } from "~/features/assign/assign.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(assignShape, assign);
