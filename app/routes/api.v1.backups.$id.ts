import { answerBackup } from "~/adoption/backup.server";
import { apiLoader } from "~/web/api-loader.server";

export { refuseWrites as action } from "~/web/api-loader.server";
export const loader = apiLoader((admin, { params }) => answerBackup(admin, params.id));
