import { rowsShape } from "~/features/grid/source.server";
import { readGrid } from "~/features/grid/grid-pages.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(rowsShape, readGrid);
