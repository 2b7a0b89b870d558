import { importJobShape, revertImport } from "~/transfer/run-import.server";
import { adminAction } from "~/web/admin-action.server";

export const action = adminAction(importJobShape, revertImport);
