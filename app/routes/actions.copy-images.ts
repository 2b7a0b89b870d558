import { copyImages, copyImagesShape } from "~/features/adoption/copy-images.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(copyImagesShape, copyImages);
