import { createKey, createKeyShape } from "~/features/api/keys.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(createKeyShape, createKey);
