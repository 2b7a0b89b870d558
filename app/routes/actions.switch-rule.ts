import { switchRule, switchRuleShape } from "~/features/rules/rule-actions.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(switchRuleShape, switchRule);
