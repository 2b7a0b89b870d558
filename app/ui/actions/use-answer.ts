import { useEffect, useState } from "react";
import { callAction, type Action } from "./call-action";

const TYPING_PAUSE_MS = 250;

/** Keeps an action's answer to `input` current. It is nothing until the first one, and after a failure. */
export function useAnswer<Called extends Action>(name: string, input: object): Awaited<ReturnType<Called>> | undefined {
  const question = JSON.stringify(input);
  const [first] = useState(question);
  const [answer, setAnswer] = useState<Awaited<ReturnType<Called>>>();
  useEffect(() => {
    let isCurrent = true;
    const ask = async (): Promise<void> => {
      const outcome = await callAction<Action<object, Awaited<ReturnType<Called>>>>(
        name,
        JSON.parse(question) as object,
      );
      if (isCurrent) setAnswer(outcome.status === "saved" ? outcome.result : undefined);
    };
    const timer = setTimeout(() => void ask(), question === first ? 0 : TYPING_PAUSE_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [name, question, first]);
  return answer;
}
