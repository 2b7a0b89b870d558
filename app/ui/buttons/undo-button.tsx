import { useNavigate } from "@remix-run/react";
import type { ReactElement } from "react";
import { reportPath } from "~/model/base/job";
import { CommandButton } from "./command-button";
import { startUndo } from "../actions/use-outcome-toast";

/** Starts the job that undoes a change or a job, and goes to its report. */
export function UndoButton({ changeId, title = "" }: { changeId: string; title?: string }): ReactElement {
  const navigate = useNavigate();
  const isRedo = title.startsWith("Undo: ");
  return (
    <CommandButton
      call={() => startUndo(changeId)}
      message={isRedo ? "Redoing" : "Undoing"}
      onDone={(undoing) => {
        navigate(reportPath(undoing));
      }}
    >
      {isRedo ? "Redo" : "Undo"}
    </CommandButton>
  );
}
