import { useState } from "react";
import type { FieldErrors, Outcome } from "~/model/base/errors";
import { failureMessage } from "./call-action";

export interface Submission {
  isRunning: boolean;
  errors: FieldErrors;
  run: () => void;
}

/** For a form that is sent once, by its own button, and shows its errors itself. */
export function useSubmission<Result>(
  call: () => Promise<Outcome<Result>>,
  then: (result: Result) => void,
): Submission {
  const [state, setState] = useState({ isRunning: false, errors: {} });
  const run = async (): Promise<void> => {
    setState({ isRunning: true, errors: {} });
    const outcome = await call();
    const failure = failureMessage(outcome);
    setState({
      isRunning: false,
      errors: outcome.status === "invalid" ? outcome.errors : failure ? { "": failure } : {},
    });
    if (outcome.status === "saved") then(outcome.result);
  };
  return { ...state, run: () => void run() };
}
