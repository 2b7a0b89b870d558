import { useAppBridge } from "@shopify/app-bridge-react";
import { useState } from "react";
import type { Outcome } from "~/model/base/errors";
import { failureMessage } from "./call-action";

export interface Command {
  isRunning: boolean;
  run: () => void;
}

/** A one-click change, which reports its outcome in a toast. */
export function useCommand<Result>(
  call: () => Promise<Outcome<Result>>,
  done: { message: string; then: (result: Result) => void },
): Command {
  const shopify = useAppBridge();
  const [isRunning, setRunning] = useState(false);
  const run = async (): Promise<void> => {
    setRunning(true);
    const outcome = await call();
    setRunning(false);
    if (outcome.status === "withdrawn") return;
    shopify.toast.show(failureMessage(outcome) ?? done.message, { isError: outcome.status !== "saved" });
    if (outcome.status === "saved") done.then(outcome.result);
  };
  return { isRunning, run: () => void run() };
}
