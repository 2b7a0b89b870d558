import { previewReplacing } from "~/features/transfer/preview-again.server";
import { adminAction } from "~/platform/http/admin-action.server";
import { jobIdShape } from "~/platform/jobs/jobs.server";

export const action = adminAction(jobIdShape, (admin, { id }) => previewReplacing(admin, id));
