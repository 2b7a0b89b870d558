import { readFocalPoints, readFocalPointsShape } from "~/features/pickers/focal-points.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(readFocalPointsShape, readFocalPoints);
