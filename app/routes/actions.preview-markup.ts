import { previewMarkup, previewMarkupShape } from "~/features/pickers/preview-markup.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(previewMarkupShape, previewMarkup);
