import { applyTemplate, applyTemplateShape } from "~/features/home/apply-template.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(applyTemplateShape, applyTemplate);
