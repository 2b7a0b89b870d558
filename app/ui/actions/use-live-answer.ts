import { useEffect, useState } from "react";
import { callAction, failureMessage, type Action } from "~/ui/actions/call-action";

const POLL_MS = 3000;

interface LiveAnswer<Result> {
  /** The last one that came. */
  answer?: Result;
  error?: string;
}

/** Asks an action when `version` changes, and again every few seconds while the page is in view. */
export function useLiveAnswer<Result>(name: string, input: object | null, version: number): LiveAnswer<Result> {
  const question = input && JSON.stringify(input);
  const [state, setState] = useState<LiveAnswer<Result>>({});
  useEffect(() => {
    if (question === null) return;
    let isCurrent = true;
    let timer: ReturnType<typeof setTimeout>;
    const ask = async (): Promise<void> => {
      const outcome = document.hidden
        ? undefined
        : await callAction<Action<object, Result>>(name, JSON.parse(question) as object);
      if (!isCurrent) return;
      if (outcome?.status === "saved") setState({ answer: outcome.result });
      else if (outcome) setState(({ answer }) => ({ answer, error: failureMessage(outcome) }));
      timer = setTimeout(() => void ask(), POLL_MS);
    };
    void ask();
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [name, question, version]);
  return state;
}
