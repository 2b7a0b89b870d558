import { retryJob } from "~/features/activity/job-pages.server";
import { adminAction } from "~/platform/http/admin-action.server";
import { jobIdShape } from "~/platform/jobs/jobs.server";

export const action = adminAction(jobIdShape, retryJob);
