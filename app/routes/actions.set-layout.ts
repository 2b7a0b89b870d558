import { setLayout, setLayoutShape } from "~/features/content/quick-changes.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(setLayoutShape, setLayout);
