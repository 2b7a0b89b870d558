import { adminAction } from "~/platform/http/admin-action.server";
import { readJob, jobIdShape } from "~/platform/jobs/jobs.server";

export const action = adminAction(jobIdShape, readJob);
