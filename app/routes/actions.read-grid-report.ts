import { readGridReport } from "~/features/grid/save-grid.server";
import { adminAction } from "~/platform/http/admin-action.server";
import { jobIdShape } from "~/platform/jobs/jobs.server";

export const action = adminAction(jobIdShape, readGridReport);
