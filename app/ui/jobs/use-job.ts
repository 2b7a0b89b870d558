import { useEffect, useRef, useState } from "react";
import { isUnfinished, type JobView } from "~/model/base/job";
import { callAction, type Action } from "../actions/call-action";
import { useCommand, type Command } from "../actions/use-command";

const POLL_MS = 500;

/** Keeps a job current until it ends. A poll that fails is simply repeated. */
export function useJob(initial: JobView, onEnd: (job: JobView) => void): { job: JobView; cancel: Command } {
  const [polled, setPolled] = useState<JobView>();
  const { id } = initial;
  const isWatched = isUnfinished(initial);
  const latestOnEnd = useRef(onEnd);
  useEffect(() => {
    latestOnEnd.current = onEnd;
  });
  useEffect(() => {
    if (!isWatched) return undefined;
    let isWanted = true;
    const poll = async (): Promise<void> => {
      const outcome = await callAction<Action<{ id: string }, JobView>>("read-job", { id });
      if (!isWanted) return;
      if (outcome.status === "saved") setPolled(outcome.result);
      if (outcome.status === "saved" && !isUnfinished(outcome.result)) latestOnEnd.current(outcome.result);
      else timer = setTimeout(() => void poll(), POLL_MS);
    };
    let timer = setTimeout(() => void poll(), POLL_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [id, isWatched]);
  const cancel = useCommand(() => callAction<Action<{ id: string }, JobView>>("cancel-job", { id }), {
    message: "Stopping",
    then: setPolled,
  });
  return { job: isWatched && polled?.id === id && polled.createdAt === initial.createdAt ? polled : initial, cancel };
}
