import { rediscover, rediscoverShape } from "~/adoption/adoption-page.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(rediscoverShape, rediscover);
