import { makePreviewLink, previewLinkShape } from "~/features/schedules/preview.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(previewLinkShape, makePreviewLink);
