import { saveView, viewShape } from "~/features/grid/grid-pages.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(viewShape, saveView);
