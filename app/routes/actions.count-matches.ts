import { countMatches, countMatchesShape } from "~/features/rules/matching.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(countMatchesShape, countMatches);
