import type { ReactElement } from "react";
import type { Checked } from "../cells.server";
import { isInConflict, type Draft } from "../drafts";
import type { GridCell } from "../grid";

/** What is known of one cell. */
export interface CellState {
  saved: GridCell | null | undefined;
  draft?: Draft;
  /** How the server reads the draft. */
  checked?: Checked;
  error?: string;
}

export const shownIn = ({ text, shown = text }: GridCell): string => shown.slice(0, 300);

export function markOf({ saved, draft, error }: CellState): "conflict" | "error" | "edited" | "none" | undefined {
  if (!draft) return saved ? undefined : "none";
  return isInConflict(draft, saved) ? "conflict" : error === undefined ? "edited" : "error";
}

export function CellContent(state: CellState): ReactElement {
  const { saved, draft, checked, error } = state;
  const mark = markOf(state);
  const read = checked && "shown" in checked ? checked : undefined;
  const cell = read ?? draft ?? saved;
  const spoken = {
    edited: "Not saved.",
    error: `Error: ${error ?? ""}`,
    conflict: "Someone else changed this.",
    none: "Doesn't apply.",
  };
  return (
    <>
      <span className="one-line" dir="auto">
        {cell ? shownIn(cell) : ""}
      </span>
      {mark === "conflict" && saved && (
        <span className="one-line sheet-theirs">{`Now saved: ${shownIn(saved) || "nothing"}`}</span>
      )}
      {mark && <span className="sheet-spoken">{` ${spoken[mark]}`}</span>}
    </>
  );
}
