import { readUsage, readUsageShape } from "~/usage/usage-summary.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(readUsageShape, readUsage);
