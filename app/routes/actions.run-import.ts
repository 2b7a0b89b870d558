import { importJobShape, runPreviewed } from "~/features/transfer/run-import.server";
import { adminAction } from "~/platform/http/admin-action.server";

export const action = adminAction(importJobShape, (admin, { id, answer }) => runPreviewed(admin, id, { answer }));
