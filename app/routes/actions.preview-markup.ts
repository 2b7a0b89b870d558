import { previewMarkup, previewMarkupShape } from "~/globals/preview-markup.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(previewMarkupShape, previewMarkup);
