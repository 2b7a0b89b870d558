import { Button, type ButtonProps } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { Outcome } from "~/model/base/errors";
import { useCommand } from "../actions/use-command";

interface Props<Result> extends ButtonProps {
  call: () => Promise<Outcome<Result>>;
  /** The toast after it has worked. */
  message: string;
  onDone: (result: Result) => void;
}

export function CommandButton<Result>({ call, message, onDone, ...button }: Props<Result>): ReactElement {
  const { isRunning, run } = useCommand(call, { message, then: onDone });
  return <Button {...button} loading={isRunning} onClick={run} />;
}
