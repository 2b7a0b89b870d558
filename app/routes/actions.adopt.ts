import { adopt, adoptShape } from "~/adoption/adopt.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(adoptShape, adopt);
