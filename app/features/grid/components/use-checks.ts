import { useCallback, useEffect, useState } from "react";
import { callAction } from "~/ui/actions/call-action";
import type { checkCells, Checked } from "../cells.server";
import type { Draft, Drafts } from "../drafts";
import { MAX_CHECKED_CELLS } from "../grid";

const PAUSE_MS = 400;

/** The same text in the same column is checked once. */
const keyOf = ({ column, text }: Draft): string => `${column.id} ${text}`;

/** Has the server read what is typed, so that a bad cell is marked before the save. */
export function useChecks(source: string, drafts: Drafts): (draft: Draft) => Checked | undefined {
  const [checks, setChecks] = useState(new Map<string, Checked>());
  useEffect(() => {
    let isWanted = true;
    const check = async (): Promise<void> => {
      const open = [...drafts.values()].filter((draft) => draft.input === undefined && !checks.has(keyOf(draft)));
      const due = [...new Map(open.map((draft) => [keyOf(draft), draft]))].slice(0, MAX_CHECKED_CELLS);
      if (due.length === 0) return;
      const cells = due.map(([, { column, text }]) => ({ column: column.id, text }));
      // If this fails, the save still finds what is wrong.
      const outcome = await callAction<typeof checkCells>("check-cells", { source, cells });
      if (isWanted && outcome.status === "saved")
        setChecks(new Map([...checks, ...due.map(([key], index) => [key, outcome.result[index] as Checked] as const)]));
    };
    const timer = setTimeout(() => void check(), PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [source, drafts, checks]);
  return useCallback((draft) => (draft.input === undefined ? checks.get(keyOf(draft)) : undefined), [checks]);
}
