import { saveGrid, saveGridShape } from "~/features/grid/save-grid.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(saveGridShape, saveGrid);
