import { ActionList, Box, Button, Form, Popover, TextField } from "@shopify/polaris";
import { SortIcon } from "@shopify/polaris-icons";
import { useState, type ReactElement } from "react";
import { IconButton } from "~/ui/buttons/icon-button";

interface Props {
  label: string;
  index: number;
  count: number;
  onMove: (to: number) => void;
}

/** For moves that are too far to drag. */
export function MoveMenu({ label, index, count, onMove }: Props): ReactElement {
  const [isOpen, setOpen] = useState(false);
  const [position, setPosition] = useState("");
  const isValid = /^\d+$/.test(position) && Number(position) >= 1 && Number(position) <= count;
  const close = (): void => {
    setOpen(false);
    setPosition("");
  };
  const moveTo = (to: number) => (): void => {
    close();
    onMove(to);
  };
  const button = (
    <IconButton
      icon={SortIcon}
      label={`Move ${label}`}
      onClick={() => {
        setOpen(!isOpen);
      }}
    />
  );
  return (
    <Popover active={isOpen} activator={button} onClose={close} autofocusTarget="first-node" preferredAlignment="right">
      <ActionList
        items={[
          { content: "Move up", disabled: index === 0, onAction: moveTo(index - 1) },
          { content: "Move down", disabled: index === count - 1, onAction: moveTo(index + 1) },
        ]}
      />
      <Box padding="300" paddingBlockStart="0" maxWidth="220px">
        <Form onSubmit={isValid ? moveTo(Number(position) - 1) : () => undefined}>
          <TextField
            label={`Move to position (1 to ${count})`}
            autoComplete="off"
            inputMode="numeric"
            value={position}
            onChange={setPosition}
            connectedRight={
              <Button submit size="large" disabled={!isValid}>
                Move
              </Button>
            }
          />
        </Form>
      </Box>
    </Popover>
  );
}
