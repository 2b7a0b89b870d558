import { checkCells, checkCellsShape } from "~/features/grid/cells.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(checkCellsShape, checkCells);
