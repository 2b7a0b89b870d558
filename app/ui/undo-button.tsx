import { useNavigate } from "@remix-run/react";
import type { ReactElement } from "react";
import { IMPORT_KINDS, reportPath, type JobView } from "~/model/base/job";
import type { action as undoImport } from "~/routes/actions.undo-import";
import type { action as undoJob } from "~/routes/actions.undo-job";
import { callAction } from "./call-action";
import { CommandButton } from "./command-button";

/** Starts the job that undoes this one, and goes to its report. */
export function UndoButton({ job: { id, kind } }: { job: JobView }): ReactElement {
  const navigate = useNavigate();
  return (
    <CommandButton
      call={() =>
        IMPORT_KINDS.includes(kind)
          ? callAction<typeof undoImport>("undo-import", { id })
          : callAction<typeof undoJob>("undo-job", { id })
      }
      message="Undoing"
      onDone={(undoing) => {
        navigate(reportPath(undoing));
      }}
    >
      Undo
    </CommandButton>
  );
}
