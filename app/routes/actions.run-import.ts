import { importJobShape, runPreviewed } from "~/transfer/run-import.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(importJobShape, (admin, { id, answer }) => runPreviewed(admin, id, { answer }));
