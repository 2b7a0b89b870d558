import { createKey, createKeyShape } from "~/developer-api/keys.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(createKeyShape, createKey);
