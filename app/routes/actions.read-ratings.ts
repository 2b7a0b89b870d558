import { z } from "zod";
import { loadRatingsStatus } from "~/features/ratings/status.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(z.object({}), loadRatingsStatus);
