import { setFocalPoint, setFocalPointShape } from "~/features/pickers/focal-points.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(setFocalPointShape, setFocalPoint);
