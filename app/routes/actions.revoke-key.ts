import { revokeKey, revokeKeyShape } from "~/developer-api/keys.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(revokeKeyShape, revokeKey);
