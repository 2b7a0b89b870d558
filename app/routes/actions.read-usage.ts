import { readUsage, readUsageShape } from "~/features/where-used/usage-summary.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(readUsageShape, readUsage);
