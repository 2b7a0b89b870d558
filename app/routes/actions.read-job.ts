import { readJob, jobIdShape } from "~/jobs/jobs.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(jobIdShape, readJob);
