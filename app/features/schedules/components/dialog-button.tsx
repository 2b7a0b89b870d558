import { Button, type ButtonProps } from "@shopify/polaris";
import { lazy, Suspense, useState, type ComponentProps, type ReactElement } from "react";
import type ScheduleDialog from "./schedule-dialog";

const Dialog = lazy(() => import("./schedule-dialog")) as typeof ScheduleDialog;

interface Props<Result> extends Omit<ComponentProps<typeof ScheduleDialog<Result>>, "onClose"> {
  button: ButtonProps;
  onDone: (result: Result) => void;
}

/** Asks when something should happen. */
export function DialogButton<Result>({ button, onDone, submit, ...dialog }: Props<Result>): ReactElement {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button
        {...button}
        onClick={() => {
          setOpen(true);
        }}
      />
      {isOpen && (
        <Suspense>
          <Dialog
            {...dialog}
            submit={submit}
            onClose={(result) => {
              setOpen(false);
              if (result !== undefined) onDone(result);
            }}
          />
        </Suspense>
      )}
    </>
  );
}
