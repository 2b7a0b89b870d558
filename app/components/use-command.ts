import { useAppBridge } from "@shopify/app-bridge-react";
import { useState } from "react";
import type { Outcome } from "~/model/errors";
import { failureMessage } from "./call-action";

export interface Command {
  isRunning: boolean;
  run: () => void;
}

/** A one-click change, which reports its outcome in a toast. */
export function useCommand(
  call: () => Promise<Outcome<unknown>>,
  done: { message: string; then: () => void },
): Command {
  const shopify = useAppBridge();
  const [isRunning, setRunning] = useState(false);
  const run = async (): Promise<void> => {
    setRunning(true);
    const failure = failureMessage(await call());
    setRunning(false);
    shopify.toast.show(failure ?? done.message, { isError: failure !== undefined });
    if (failure === undefined) done.then();
  };
  return { isRunning, run: () => void run() };
}
