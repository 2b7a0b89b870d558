import { previewMarkup, previewMarkupShape } from "~/globals/finish-content.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(previewMarkupShape, previewMarkup);
