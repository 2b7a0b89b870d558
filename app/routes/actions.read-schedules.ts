import { loadTimeline, readSchedulesShape } from "~/features/schedules/schedule-pages.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(readSchedulesShape, loadTimeline);
