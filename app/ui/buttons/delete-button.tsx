import { Button, InlineStack } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { Outcome } from "~/model/base/errors";
import { ConfirmDialog } from "../dialogs/confirm-dialog";
import { useCommand } from "../actions/use-command";

interface Props {
  /** The kind of thing, and this one's label. */
  noun: string;
  label: string;
  consequence: string;
  onDelete: () => Promise<Outcome<unknown>>;
  onDeleted: () => void;
}

export function DeleteButton({ noun, label, consequence, onDelete, onDeleted }: Props): ReactElement {
  const [isAsking, setAsking] = useState(false);
  const close = (): void => {
    setAsking(false);
  };
  const deletion = useCommand(() => onDelete().finally(close), { message: `${label} deleted`, then: onDeleted });
  return (
    <InlineStack align="end">
      <Button
        tone="critical"
        onClick={() => {
          setAsking(true);
        }}
      >
        Delete {noun}
      </Button>
      {isAsking && (
        <ConfirmDialog
          title={`Delete ${label}?`}
          message={consequence}
          confirmLabel="Delete"
          isBusy={deletion.isRunning}
          onConfirm={deletion.run}
          onClose={close}
        />
      )}
    </InlineStack>
  );
}
