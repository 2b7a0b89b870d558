import { apiError } from "~/web/api-loader.server";

export const loader = (): Response => apiError(404, "There is no such route.", "path");
export const action = loader;
