import { useNavigate } from "@remix-run/react";
import type { ReactElement } from "react";
import { IMPORT_KINDS, reportPath, type JobView } from "~/model/base/job";
import { callAction, type Action } from "./call-action";
import { CommandButton } from "./command-button";

/** Starts the job that undoes this one, and goes to its report. */
export function UndoButton({ job: { id, kind } }: { job: JobView }): ReactElement {
  const navigate = useNavigate();
  return (
    <CommandButton
      call={() =>
        IMPORT_KINDS.includes(kind)
          ? callAction<Action<{ id: string }, JobView>>("undo-import", { id })
          : callAction<Action<{ id: string }, JobView>>("undo-job", { id })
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
