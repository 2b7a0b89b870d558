import { applyTemplate, applyTemplateShape } from "~/home/apply-template.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(applyTemplateShape, applyTemplate);
