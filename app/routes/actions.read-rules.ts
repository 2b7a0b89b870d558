import { readRules, readRulesShape } from "~/features/rules/rule-views.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(readRulesShape, readRules);
