import { adopt, adoptShape } from "~/features/adoption/adopt.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(adoptShape, adopt);
