import { lazy } from "react";

export const LazyAssignmentDialog = lazy(() => import("./assignment-dialog"));
