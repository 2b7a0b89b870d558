import { finishGuide, finishGuideShape } from "~/features/where-used/showing.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(finishGuideShape, finishGuide);
