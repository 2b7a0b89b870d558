import type { ReactElement } from "react";
import type { IncludeAgainProps } from "~/features/references/components/exception-list";
import { callAction } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import type { dropException } from "../rule-actions.server";

export function IncludeAgainButton({ title, disabled, onDone, ...exception }: IncludeAgainProps): ReactElement {
  return (
    <CommandButton
      variant="plain"
      disabled={disabled}
      accessibilityLabel={`Include again: ${title}`}
      call={() => callAction<typeof dropException>("drop-exception", exception)}
      message={`${title} is included again`}
      onDone={onDone}
    >
      Include again
    </CommandButton>
  );
}
