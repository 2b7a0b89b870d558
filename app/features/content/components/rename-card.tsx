import { Button, Card, FormLayout, InlineStack, Select, Text, TextField } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { partsOf, type GlobalDefinition } from "~/model/content/schema";
import { callAction } from "~/ui/call-action";
import { useSubmission } from "~/ui/use-submission";
import type { rename } from "../changes/rename.server";

interface Props {
  global: GlobalDefinition;
  hasUnsavedChanges: boolean;
  /** Given the global's name afterwards. */
  onRenamed: (name: string) => void;
}

export function RenameCard({ global, hasUnsavedChanges, onRenamed }: Props): ReactElement {
  const [from, setFrom] = useState(global.name);
  const [to, setTo] = useState("");
  const { errors, isRunning, run } = useSubmission(
    () => callAction<typeof rename>("rename", { from, to }),
    () => {
      onRenamed(from === global.name ? to.trim() : global.name);
    },
  );
  return (
    <Card>
      <FormLayout>
        <Text as="h2" variant="headingSm">
          Rename
        </Text>
        <FormLayout.Group>
          {global.kind === "section" && (
            <Select
              label="What to rename"
              options={partsOf(global).map(({ name }) => name)}
              value={from}
              onChange={setFrom}
            />
          )}
          <TextField
            label="Rename it to"
            monospaced
            autoComplete="off"
            value={to}
            error={errors.to ?? errors[""]}
            helpText={
              hasUnsavedChanges
                ? "Save or discard your changes first."
                : "Values and references follow. Code in your theme doesn't."
            }
            onChange={setTo}
          />
        </FormLayout.Group>
        <InlineStack>
          <Button disabled={hasUnsavedChanges || to.trim() === ""} loading={isRunning} onClick={run}>
            Review rename
          </Button>
        </InlineStack>
      </FormLayout>
    </Card>
  );
}
