import { answerUsage } from "~/usage/usage-api.server";
import { apiLoader } from "~/web/api-loader.server";

export { refuseWrites as action } from "~/web/api-loader.server";
export const loader = apiLoader((admin, { params, search }) => answerUsage(admin, params.name, search));
