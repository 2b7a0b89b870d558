import { Box, Button, Form, Popover, TextField } from "@shopify/polaris";
import { LinkIcon } from "@shopify/polaris-icons";
import type { Editor } from "@tiptap/core";
import { useState, type ReactElement } from "react";
import { Invalid } from "../contracts/contract";
import { readLink } from "../shared/read-link";

export function LinkButton({
  editor,
  isActive,
  disabled,
}: {
  editor: Editor;
  isActive: boolean;
  disabled: boolean | undefined;
}): ReactElement {
  const [address, setAddress] = useState<string>();
  const [refusal, setRefusal] = useState<string>();
  const close = (): void => {
    setAddress(undefined);
    setRefusal(undefined);
  };
  const apply = (): void => {
    const typed = address?.trim() ?? "";
    const href = typed && readLink(typed);
    if (href instanceof Invalid) {
      setRefusal(href.message);
      return;
    }
    const chain = editor.chain().focus().extendMarkRange("link");
    if (href === "") chain.unsetLink().run();
    else if (editor.state.selection.empty && !isActive)
      chain.insertContent({ type: "text", text: typed, marks: [{ type: "link", attrs: { href } }] }).run();
    else chain.setLink({ href }).run();
    close();
  };
  const button = (
    <Button
      variant="tertiary"
      icon={LinkIcon}
      accessibilityLabel="Link"
      pressed={isActive}
      disabled={disabled}
      onClick={() => {
        setAddress((editor.getAttributes("link").href as string | undefined) ?? "");
      }}
    />
  );
  return (
    <Popover active={address !== undefined} activator={button} onClose={close} autofocusTarget="first-node">
      <Box padding="300">
        <Form onSubmit={apply}>
          <TextField
            label="Link to"
            autoComplete="off"
            helpText="Leave empty to remove the link."
            error={refusal}
            value={address}
            onChange={setAddress}
            connectedRight={
              <Button submit size="large">
                Apply
              </Button>
            }
          />
        </Form>
      </Box>
    </Popover>
  );
}
