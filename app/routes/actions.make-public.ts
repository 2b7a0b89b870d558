import { makePublic, makePublicShape } from "~/features/adoption/make-public.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(makePublicShape, makePublic);
