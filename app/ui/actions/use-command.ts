import { useState } from "react";
import type { Outcome } from "~/model/base/errors";
import { failureMessage } from "./call-action";
import { useOutcomeToast } from "./use-outcome-toast";

export interface Command {
  isRunning: boolean;
  run: () => void;
}

/** A one-click change, which reports its outcome in a toast. */
export function useCommand<Result>(
  call: () => Promise<Outcome<Result>>,
  done: { message: string; then: (result: Result) => void },
): Command {
  const showOutcome = useOutcomeToast();
  const [isRunning, setRunning] = useState(false);
  const run = async (): Promise<void> => {
    setRunning(true);
    const outcome = await call();
    setRunning(false);
    if (outcome.status === "withdrawn") return;
    showOutcome(outcome, failureMessage(outcome) ?? done.message);
    if (outcome.status === "saved") done.then(outcome.result);
  };
  return { isRunning, run: () => void run() };
}
