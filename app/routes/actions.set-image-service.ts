import { setImageService, setImageServiceShape } from "~/features/settings/image-service.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(setImageServiceShape, setImageService);
