import { adminAction } from "~/platform/http/admin-action.server";
import { cancelJob, jobIdShape } from "~/platform/jobs/jobs.server";

export const action = adminAction(jobIdShape, cancelJob);
