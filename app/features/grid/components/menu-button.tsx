import { Button, Popover } from "@shopify/polaris";
import { useState, type ReactElement, type ReactNode } from "react";

/** A button of the grid's toolbar, with the form that it opens. */
export function MenuButton({
  label,
  children,
}: {
  label: string;
  children: (close: () => void) => ReactNode;
}): ReactElement {
  const [isOpen, setOpen] = useState(false);
  const close = (): void => {
    setOpen(false);
  };
  const button = (
    <Button
      disclosure
      onClick={() => {
        setOpen(!isOpen);
      }}
    >
      {label}
    </Button>
  );
  return (
    <Popover
      active={isOpen}
      activator={button}
      autofocusTarget="first-node"
      ariaHaspopup="dialog"
      preferredAlignment="right"
      sectioned
      onClose={close}
    >
      <div className="sheet-menu">{isOpen && children(close)}</div>
    </Popover>
  );
}
