import { openCell, openCellShape } from "~/features/grid/cells.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(openCellShape, openCell);
