import { answerJob } from "~/jobs/job-pages.server";
import { apiLoader } from "~/web/api-loader.server";

export { refuseWrites as action } from "~/web/api-loader.server";
export const loader = apiLoader((admin, { params }) => answerJob(admin, params.id));
