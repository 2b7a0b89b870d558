import { useEffect, useReducer, useState } from "react";
import { callAction, failureMessage, type Action } from "./call-action";

const WAITING_MS = 1000;
const WATCHING_MS = 3000;

interface Options<Result> {
  /** It is asked again when this changes. */
  version?: number;
  /** Whether an answer is the last, for work that ends. It must be the same function on every render. */
  until?: (answer: Result) => boolean;
}

interface LiveAnswer<Result> {
  /** The last one that came. */
  answer?: Result;
  error?: string;
}

/** Asks an action again and again while the page is in view, and at once on `refresh`. */
export function useLiveAnswer<Result>(
  name: string,
  input: object | null,
  { version, until }: Options<Result>,
): LiveAnswer<Result> & { refresh: () => void } {
  const question = input && JSON.stringify(input);
  const [round, refresh] = useReducer((count: number) => count + 1, 0);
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
      const isWaiting = outcome?.status === "saved" && until;
      if (isWaiting && until(outcome.result)) return;
      timer = setTimeout(() => void ask(), isWaiting ? WAITING_MS : WATCHING_MS);
    };
    void ask();
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [name, question, version, round, until]);
  return { ...state, refresh };
}
