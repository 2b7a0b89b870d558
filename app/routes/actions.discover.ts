import { rediscover, rediscoverShape } from "~/features/adoption/search.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(rediscoverShape, rediscover);
