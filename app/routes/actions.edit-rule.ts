import { editRule, editRuleShape } from "~/features/rules/rule-actions.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(editRuleShape, editRule);
