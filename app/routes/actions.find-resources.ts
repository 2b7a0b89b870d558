import { findResources, findResourcesShape } from "~/pickers/pickers.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(findResourcesShape, findResources);
